"""What a number format of XLSX and XLS does to the way that a cell is shown."""

import datetime
import re
from functools import cache

FIXED_DIGITS = re.compile(r"0{1,9}(?:\.(0{1,9}))?")
LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
DAY_ZERO = {False: datetime.datetime(1899, 12, 30), True: datetime.datetime(1904, 1, 1)}
LAST_DAY = 2_900_000


def formatted(number: float, code: str, from_1904: bool) -> tuple[object, str, bool]:
    """A stored number's value, which may be a date; its text, if that has extra zeros; and whether it is a percentage.

    The zeros matter in names such as 007 and 1.10. A format that would round is ignored.
    """
    match _kind(code):
        case "digits":
            shown = format(number, f"0{len(code)}.{len(code.partition('.')[2])}f")
            return number, shown if float(shown) == number else "", False
        case "elapsed" | "date" as kind if 0 <= number < LAST_DAY:
            span = datetime.timedelta(milliseconds=round(number * 86_400_000))
            moment = DAY_ZERO[from_1904] + span
            return span if kind == "elapsed" else moment.time() if number < 1 else moment, "", False
        case kind:
            return number, "", kind == "percent"


@cache
def _kind(code: str) -> str:
    """A sign or a letter in quotation marks, or after a backslash, is mere text."""
    plain = LITERAL.sub("", code).partition(";")[0].lower()
    if FIXED_DIGITS.fullmatch(code):
        return "digits"
    if "%" in plain:
        return "percent"
    if ELAPSED.search(code):
        return "elapsed"
    return "date" if re.search("[dmyhs]", plain) and not re.search("general|standard|#|(?<![.,0])0", plain) else ""
