"""What the number formats of an XLSX file do to the way that a cell is shown."""

import re
from xml.etree import ElementTree

BUILT_IN = {"2": "0.00", "9": "0%", "10": "0.00%"}
FIXED_DIGITS = re.compile(r"0{1,9}(?:\.(0{1,9}))?")
LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


def telling_formats(styles: bytes) -> dict[int, str]:
    """The format code of each cell style that pads a number with zeros or shows it as a percentage."""
    root = ElementTree.fromstring(styles)
    codes = BUILT_IN | {own.get("numFmtId"): own.get("formatCode", "") for own in root.iterfind(".//{*}numFmt")}
    used = (codes.get(style.get("numFmtId", ""), "") for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {style: code for style, code in enumerate(used) if FIXED_DIGITS.fullmatch(code) or is_percent(code)}


def is_percent(code: str) -> bool:
    """Whether 0.05 is shown as 5%. A sign in quotation marks, or after a backslash, is mere text."""
    return "%" in LITERAL.sub("", code)


def padded(value: float, code: str) -> str | None:
    """The number with the zeros that its format adds, as in the names 007 and 1.10. None if the format would round."""
    if not (digits := FIXED_DIGITS.fullmatch(code)):
        return None
    shown = format(value, f"0{len(code)}.{len(digits[1] or '')}f")
    return shown if float(shown) == value else None
