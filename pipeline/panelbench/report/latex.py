"""Any text as LaTeX that plain pdflatex sets as it reads."""

import unicodedata

SPECIALS = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}", "\n": " ", "\r": " ", "\t": " ",
    "–": "--", "—": "---", "…": r"\dots{}", "’": "'", "‘": "`", "“": "``", "”": "''",
    **{mark: "\\" + mark for mark in "&%$#_{}"},
}  # fmt: skip
MATHS = {
    "≤": r"\le", "≥": r"\ge", "−": "-", "√": r"\surd", "∞": r"\infty", "≈": r"\approx", "→": r"\to", "≠": r"\ne",
    "·": r"\cdot", "×": r"\times", "±": r"\pm", "²": "^2", "³": "^3", "⁴": "^4", "λ": r"\lambda", "ς": r"\varsigma",
    **{mark: "\\" + unicodedata.name(mark).split()[-1].lower() for mark in "αβγδεζηθικμνξπρστυφχψω"},
    **{mark: "\\" + unicodedata.name(mark).split()[-1].capitalize() for mark in "ΓΔΘΠΣΦΨΩ"},
}  # fmt: skip
# Letters of Latin-1 that LaTeX's default font encoding lacks.
NOT_IN_DEFAULT_FONT = "ÐðÞþ"


def escape_latex(text: str) -> str:
    """Escape LaTeX's own marks. A character that pdflatex cannot set is shown as its code point."""
    return "".join(map(_escape, unicodedata.normalize("NFC", text)))


def _escape(mark: str) -> str:
    if mark in SPECIALS:
        return SPECIALS[mark]
    if mark in MATHS:
        return f"${MATHS[mark]}$"
    if " " <= mark <= "~" or ("À" <= mark <= "ÿ" and mark not in NOT_IN_DEFAULT_FONT) or mark in "°§µŁłŒœŠšŽžČč":
        return mark
    return f"[U+{ord(mark):04X}]"
