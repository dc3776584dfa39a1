"""Mark answers and working. A line of working goes through four stages, which `working` runs.

    statements   what was read, and what was a remark; `steps` has each link of it
    roles        is a statement an assumption, a definition or a claim?
    truth        is it proved, refuted or neither, with the least that is `unstated`?
    reasons      the words for what was found

No stage reads another's English. Start at `answers.judge_working`, with these two lines:

    K = a/x + c x       K is new, so its role is DEFINITION, and `Known` keeps what it means.
    so x = sqrt(a/c)    "so" is harmless, and the rest is a CLAIM. It does not follow as it stands,
                        but does if the slope of K is zero and x is positive. The tick says so.

`answers` and `derivations` compare the marked working with what an exercise asks for.
"""
