"""What the checker says about numbers and letters. The website says the same."""

SIGNS = {"right": "✓ ", "wrong": "✗ ", "undecided": "? ", "unanswered": ""}

RIGHT = "Right."
NOT_YET = "Not yet. {hint}"
UNANSWERED = "Your turn: replace the dots with your answer and run the cell."
LETTER = 'Answer with one of the letters offered: "a", for example.'
READ_AS = "Read as {answer}."

CLOSE = "Close, but not right to three figures. Keep more than three as you work."
CLOSE_WITHIN = 0.02  # of the answer; the answer rounded to two figures is close too
WHOLE = "The answer is a whole number."
FRACTION = "That is the fraction. Give it as a percentage."
SIGN = "The size is right, but not the sign."

UNKNOWN_UNIT = 'I do not know the unit "{typed}". Give the answer in {unit}.'
WRONG_UNIT = "The answer is in {unit}, and {typed} measures something else."
NO_UNIT = "The answer is a pure number, with no unit."

WORD = 'It has the word "{word}". Type the mathematics in symbols, and put words after a #.'
ROOTS = 'I read ± and "or" only in roots, as in x = ±2, or in x = 2 or x = -3.'
