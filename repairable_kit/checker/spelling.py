"""Respell LaTeX, Unicode and the notations of calculus as the plain text that the parser reads."""

import re

# A bracket, with up to four levels of brackets inside it.
BRACKET = r"\((?:[^()]|" * 4 + r"\([^()]*\)" + r")*\)" * 4

_CHARACTERS = str.maketrans("−–×·⋅∙∗÷′’∂≈⩽⩾₀₁₂₃₄₅₆₇₈₉", "--*****/''d=≤≥0123456789") | str.maketrans(
    {"²": "^2 ", "³": "^3 ", "½": "(1/2)", "¼": "(1/4)", "″": "''", "α": " alpha ", "β": " beta ",
     "λ": " lambda", "τ": " tau", "⌊": " floor(", "⌈": " ceil(", "⌋": ")", "⌉": ")", "∑": "Σ",
     "ρ": " rho ", "μ": " mu ", "µ": " mu "}
)  # fmt: skip
_COMMANDS = {
    "cdot": "*", "times": "*", "div": "/", "ast": "*", "star": "*", "pm": "±", "approx": "=",
    "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">", "ne": "≠", "neq": "≠",
    "alpha": "α", "beta": "β", "lambda": "λ", "tau": "τ", "Delta": "Δ", "partial": "d", "int": "∫",
    "sum": "Σ", "sqrt": "√", "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "qquad": ",",
    "dots": "...", "ldots": "...", "cdots": "...", "quad": "   ", "limits": "", "prime": "'",
    "rho": "ρ", "mu": "μ", **dict.fromkeys(("frac", "tfrac", "dfrac"), " frac "),
    **dict.fromkeys(("Rightarrow", "Leftrightarrow", "implies", "iff", "therefore", "to"), "⇒"),
}  # fmt: skip
CONTRACTION = r"(?:[stdm]|ll|re|ve)\b"  # what follows the apostrophe in it's or we'll
_PRIMED = rf"(alpha|beta|TC|[A-Za-z]\w*_\w+|[A-Za-z]\d*|{BRACKET})"  # ac' is a times c'
_END = rf"({BRACKET}|\d*\.\d+|\w+)"  # of a sum or an integral
_ENDS = rf"(?:_? ?{_END} ?\^ ?{_END}|from (.+?) to {_END}|\(([^(),]+),([^(),]+)\))"


def _ends(found: re.Match[str]) -> str:
    """The two ends that `_ENDS` found, in whichever of its three ways they were written."""
    named = found.groupdict().values()
    return ", ".join([x for x in found.groups() if x and x not in named][:2])


def _integral(found: re.Match[str]) -> str:
    return f" integrate({found['f'] or 1}, {found['x']}, {_ends(found)})"


# Each pattern, and what to write in its place. The order matters.
_SPELLINGS = (
    (r"(?<=\S) & (?=\w)", " and "), (r"(?<=[\d)]) ~ (?=\d)", "="), (r"(\w+) *:=", r"let \1 ="),
    (r"\\(left|right|[Bb]igg?[lr]?|displaystyle|boxed|overline|bar)(?![a-z])", " "),
    (r"\\(begin|end)\{\w+\*?\}|\\tag\{.*?\}|\\[,;:! ()\[\]]|\\(?=[{}%$])|&|~|`", " "),
    (r"\\(?:math\w+|operatorname)\s*\{([^{}]*)\}|\\mathcal ", r"\1"),
    (r"\\text\w*\s*\{([^{}]*)\}", r" \1 "),
    (r"\\([A-Za-z]+)", lambda found: _COMMANDS.get(found[1], found[0])),
    (r"(?s).+", lambda found: found[0].translate(_CHARACTERS)),
    (r"<?=+>|<?-+>|[⇒⟹⇔⟺→∴]", " so "),
    (r"\*\*", "^"), ("==", "="), ("≤|=<", "<="), ("≥", ">="), ("…", "..."),
    (r"\+/-|(^|(?<==)) *\+-", " ±"),
    (r"\b(sp|sympy|math|np)\.", ""),
    (r"\b(Abs|Sqrt|Sum)(?=\()", lambda found: found[1].lower()),
    (r"(?<=\d) ?x (?=\d)|(?<=\d)x(?=\d)", "*"),
    (r"\bint(egral)?(?= from|_)", "∫"), (r"\bint(egral)?(?=\()", "integrate"),
    (r", *(\w) *= *(\w+) *\.\.+", r", \1, \2, "),  # sum(i, i=1..n)
    (r"% of(?= *[\d(A-Z])", "% *"), (r"\+ *(\.\.\.|const(ant)?)(?=\.? *($|,))", "+ C"),
    (r"\b(?:[Aa]verage|avg) +(N?RFI)", r"\1"),
    # K(Q1) is K where Q1 is its variable, and so is K(Q1*). K(2 Q1) and K(40) are not.
    (r"\b((?:[KJ]\d?|K_\d|TC|[CFGfg])\*?) ?\((?:Q_?1, ?Q_?2|\w+\*|([A-Za-z]\w*)(?=\).*\2))\)"
     r"(?= *[=<>^])", r"\1 "),
    # Subscripts and stars
    (r"(?<=[A-Za-z])_(?:(\d)|\{(\d)\}|\((\d)\))", r"\1\2\3"),
    (r"_[{(]([A-Za-z])_?(\w*)[})](?! ?\^ ?[{(]?[A-Za-z])", r"_\1\2 "),
    (r"Δ ?_?[aₐ]", " delta_a "), (r"Δ ?([A-Za-z]\w*)", r" Delta_\1"),
    (r"\b(?:A_?|[Aa]rea (?:of )?)([UVWuvw])_?(\d|i|)\b", lambda x: f"A_{x[1].upper()}{x[2]}"),
    (r"\b([KQnx]\d?)_?(min|opt|best)\b", r"\1*"),
    (r"([KQnxq]\d?)(\^\*|\^\{\*\}|\*(?=\s*($|[=<>)/+^,}])))", r"\1_star "),
    (r"\b([Qnx])_star", r"\1"),
    # Fractions and brackets
    (r"frac +(\d|[a-z](?![a-z]))", r"frac {\1}"),
    (r"frac +\{ *(d[^{}]*(?:\{2\}[^{}]*)?)\} *\{ *(d[^{}]*(?:\{2\})?)\}", r"\1/\2 "),
    (r"√(?=\[\d\])", r"\\root"), (r"[\[{]", "("), (r"[\]}]", ")"), (r"\^\((\d|'+)\)", r"^\1 "),
    (r"\^(?=')", ""), ("√", " sqrt "), (r"\|([^|]+)\|", r" abs(\1)"),
    # Calculus. K'(Q1) is a slope in Q1.
    (r"\b(\w+)'' ?\(([A-Za-z]\d?)\)", r"diff(diff(\1, \2), \2)"),
    (r"\b(\w+)' ?\(([A-Za-z]\d?)\)", r"diff(\1, \2)"),
    (r"\bd *(\w+)\((\w+)\) */ *d *\2\b", r"diff(\1, \2)"),
    (r"(?i)\b(second|2nd) derivative\s*=", "K'' ="), (r"\b(?:slope|derivative)\s*=", "K' ="),
    (rf"{_PRIMED} ?''", r" diff(diff(\1))"), (rf"{_PRIMED} ?'(?!{CONTRACTION})", r" diff(\1)"),
    (rf"\bd\^?2 *(\w+|{BRACKET}) */ *d *(\w+) *\^2", r"diff(diff(\1, \2), \2)"),
    (r"\bd\^?2 */ *d *(\w+) *\^2", r" D_in \1 D_in \1 "),
    (rf"\bd *(\w+(?: *\^2)?|{BRACKET}) */ *d *(\w+)", r"diff(\1, \2)"),
    (r"\(d */ *d *(\w+) *\)|\bd */ *d *(\w+)", r" D_in \1\2 "),
    (r", *\((\w+,[^,]+,[^,]+?)\)(?= *\))", r", \1"),  # SymPy's way to give the ends
    (rf"∫ *{_ENDS}(?: of)?(?P<f>.*?) *(?<![A-Za-z])d(?P<x>[a-z])\b", _integral),
    (rf"∫(?P<f>.*?)(?<![A-Za-z])d(?P<x>[a-z]),? *{_ENDS}", _integral),
    (r"∫(.*?)(?<![A-Za-z])d([a-z])\b", r" integrate(\1, \2, 0, \2)"),
    (rf"(?P<f>{BRACKET}) *(?=_|from){_ENDS}",
     lambda found: f"integrate(diff({found['f']}, t), t, {_ends(found)})"),
    (rf"(?:Σ|\bsum) *_?\(? *(\w) *= *(\w+) *\)? *(?:\^|to|\.\.+) *{_END}", r" S_in \1 (\2) (\3) "),
    (rf"\b1 *\+ *2 *\+(?: *3 *\+)? *\.\.\. *\+ *{_END}", r"sum(i, i, 1, \1)"),
)  # fmt: skip


def respelt(text: str) -> str:
    r"""A line in plain spelling. `D_in x` is d/dx, and `S_in i (1) (n)` is Σ over i from 1 to n.

    >>> respelt(r"\frac{\partial K}{\partial Q_1} \ge 0").split()
    ['diff(K,', 'Q1)', '>=', '0']
    """
    for old, new in _SPELLINGS:
        text = re.sub(old, new, text)
    if not re.search(r"(integrate|sum|diff)\(", text):
        thousands = r"(?<![\w.,])[1-9]\d{0,2}(,\d{3})+(?!\d|,\d)"
        text = re.sub(thousands, lambda found: found[0].replace(",", ""), text)
    return text
