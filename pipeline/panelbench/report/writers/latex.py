"""Tables as LaTeX that plain pdflatex sets as they read."""

import re
import unicodedata

from panelbench.report.tables.model import Table

SPECIALS = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}", "\n": " ", "\r": " ", "\t": " ",
    "–": "--", "—": "---", "…": r"\dots{}", "’": "'", "‘": "`", "“": "``", "”": "''", "‐": "-", "‑": "-",
    "\N{NO-BREAK SPACE}": "~", "\N{THIN SPACE}": r"\,", "\N{NARROW NO-BREAK SPACE}": r"\,", "℃": "°C",
    "‰": r"\textperthousand{}", "£": r"\pounds{}",
    **{mark: "\\" + mark for mark in "&%$#_{}"},
}  # fmt: skip
MATHS = {
    "≤": r"\le", "≥": r"\ge", "−": "-", "√": r"\surd", "∞": r"\infty", "≈": r"\approx", "→": r"\to", "≠": r"\ne",
    "·": r"\cdot", "×": r"\times", "±": r"\pm", "λ": r"\lambda", "Λ": r"\Lambda", "ς": r"\varsigma",
    "†": r"\dagger", "‡": r"\ddagger", "∅": r"\emptyset", "∂": r"\partial", "∫": r"\int", "∑": r"\sum", "∝": r"\propto",
    "•": r"\bullet", "∙": r"\cdot", "⋅": r"\cdot", "′": "'", "″": "''", "←": r"\gets", "∈": r"\in", "∥": r"\parallel",
    "⊥": r"\perp", "ℓ": r"\ell", "ϕ": r"\phi", "½": r"\frac12", "¼": r"\frac14", "¾": r"\frac34", "⅓": r"\frac13",
    "⅔": r"\frac23", "ᵀ": "^T",
    **{mark: f"^{{{plain}}}" for mark, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True)},
    **{mark: f"_{digit}" for digit, mark in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{mark: "\\" + unicodedata.name(mark).split()[-1].lower() for mark in "αβγδεζηθικμνξπρστυφχψω"},
    **{mark: "\\" + unicodedata.name(mark).split()[-1].capitalize() for mark in "ΓΔΘΞΠΣΦΨΩ"},
}  # fmt: skip
NOT_PLAIN = re.compile(r"[^A-Za-z0-9 .,;:()/+-]")
# Letters of Latin-1 that LaTeX's default font encoding lacks.
NOT_IN_DEFAULT_FONT = "ÐðÞþ"
# What fits on a page, and the width from which a cell wraps.
LINES, CHARACTERS, WRAP = 60, 116, 36
WRAPPED = r"p{0.33\linewidth}"
KEYS = ("method", "campaign", "specimen")


def to_latex(table: Table) -> str:
    """A `table` with booktabs rules, or `longtable`s where it is too long for a page.

    A table that is too wide is set in parts, one under the other, each with the columns that name a row.
    """
    rows = [tuple(map(escape_latex, table.header)), *zip(*table.columns(escape_latex), strict=True)]
    texts = [[name, *cells] for name, (_, cells) in zip(table.header, table.distinct, strict=True)]
    widths = [min(max(map(len, column)), WRAP) for column in texts]
    kinds = ["r" if n else WRAPPED if width == WRAP else "l" for n, width in zip(table.numeric, widths, strict=True)]
    parts = _parts(table.header, [width + 1 for width in widths])
    caption = rf"\caption{{{escape_latex(table.title)}}}\label{{tab:{table.name}}}"
    if long := len(rows) * len(parts) > LINES:
        kind, lines, end = "longtable", ["% Needs booktabs and longtable.", r"\begingroup"], r"\endgroup"
    else:
        kind, lines, end = "tabular", ["% Needs booktabs.", r"\begin{table}", r"\centering", caption], r"\end{table}"
    lines.append(r"\footnotesize\setlength{\tabcolsep}{3pt}")
    for part in parts:
        # The empty group keeps a row that starts with * or [ from being read as an argument of the line break.
        head, *body = ("{}" + " & ".join([row[i] for i in part]) + r" \\" for row in rows)
        lines.append(rf"\begin{{{kind}}}{{{''.join(kinds[i] for i in part)}}}")
        if long and part is parts[0]:
            lines.append(rf"{caption} \\")
        lines += [r"\toprule", head, r"\midrule", *body, r"\bottomrule", rf"\end{{{kind}}}\par\medskip"]
    if table.note:
        lines.append(rf"\noindent\parbox{{\linewidth}}{{{escape_latex(table.note)}}}\par")
    return "\n".join([*lines, end, ""])


def _parts(header: list[str], widths: list[int]) -> list[list[int]]:
    """The columns of each part."""
    count = next((i for i, name in enumerate(header) if i and name not in KEYS), len(header))
    parts = [list(range(count))]
    for column in range(count, len(header)):
        if len(parts[-1]) > count and sum(widths[i] for i in (*parts[-1], column)) > CHARACTERS:
            parts.append(list(range(count)))
        parts[-1].append(column)
    return parts


def escape_latex(text: str) -> str:
    """Escape LaTeX's own marks. A character that pdflatex cannot set is shown as its code point."""
    return NOT_PLAIN.sub(lambda found: _escape(found[0]), unicodedata.normalize("NFC", text))


def _escape(mark: str) -> str:
    if mark in SPECIALS:
        return SPECIALS[mark]
    if mark in MATHS:
        return f"${MATHS[mark]}$"
    if " " <= mark <= "~" or ("À" <= mark <= "ÿ" and mark not in NOT_IN_DEFAULT_FONT) or mark in "°§µŁłŒœŠšŽžČč":
        return mark
    return f"[U+{ord(mark):04X}]"
