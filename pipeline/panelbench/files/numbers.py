"""Numbers as people type them: decimal commas, thousands separators, typographic signs, marks for a missing value."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from panelbench.files.text import MAX_COLUMNS
from panelbench.files.units import parse_unit

Mark = Literal[".", ","]
OTHER: dict[Mark, Mark] = {".": ",", ",": "."}

MISSING = ("", "-", "--", "---", "–", "—", "−", "n/a", "na", "n.a.", "n.a", "nan", "null", "<na>")
SIGNS = str.maketrans("−–‐‑－＋．，’\xa0\u202f\u2009０１２３４５６７８９", "-----+.,'   0123456789")
EXPONENT = r"(?:[eE][+-]?[0-9]{1,3})?"
WITH_SUFFIX = re.compile(rf"([+-]? ?[.,]?[0-9](?:[0-9.,' ]{{0,60}}[0-9])?[.,]?{EXPONENT}) *(\D.{{0,30}})?")
FRACTION = re.compile(r"(?:([0-9]{1,4})[ -])?([0-9]{1,2})/(2|4|8|16|32|64)")
TWO_READINGS = r"^[+−-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
NAME_THE_MARK = (
    "Retype it without the separator or with a fourth decimal, or name the decimal mark: `--decimal .` or "
    '`--decimal ,`, or decimal = "." in campaign.toml.'
)


def _plain(mark: str, sign: str = "[+-]?") -> str:
    return rf"{sign}(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+){EXPONENT}"


def _grouped(mark: Mark, sign: str = "[+-]?", gaps: str = " '") -> str:
    return rf"{sign}[1-9][0-9]{{0,2}}(?:[{OTHER[mark]}{gaps}][0-9]{{3}})+(?:[{mark}][0-9]*)?"


FORMS = {mark: re.compile(f"{_plain(mark)}|{_grouped(mark)}") for mark in OTHER}
# The same forms with either mark and with typographic signs and full-width digits, for Python and for Arrow alike.
_SIGN, _GAPS = "(?:[-+−–－] ?)?", " '’\u202f\u2009"
_ANY_FORM = "|".join([_plain(".,．，", _SIGN), *(_grouped(mark, _SIGN, _GAPS) for mark in OTHER)])
NUMBER = re.compile(f"^(?:{_ANY_FORM.replace('0-9', '0-9０-９')})$")
WITH_UNIT = rf"^{_plain('.,', _SIGN)} ?(?P<unit>[\pL%][^:]{{0,11}})$"
ERROR_CODE = re.compile(r"^#(?:[A-Z/0]{3,8}[!?]|N/?[AV])$")


class Problem(NamedTuple):
    message: str
    remedy: str


NOT_A_NUMBER = Problem("This is not a number.", "Type one plain number such as -3.4, or leave the cell empty.")
SHEET_ERROR = Problem("This is a spreadsheet error, not a number.", "Mend the formula, and save the file again.")
AMBIGUOUS = Problem("This is ambiguous: the mark may be a decimal mark or a thousands separator.", NAME_THE_MARK)
OWN_UNIT = Problem("This cell has a unit of its own.", "Put the unit in the header.")
WRONG_MARK = Problem("This number does not have the decimal mark that was named.", "Correct the one or the other.")


class Reading(NamedTuple):
    """One cell. `grouped` says that it had two readings, and its mark was taken for a thousands separator."""

    value: float = math.nan
    unit: str = ""
    problem: Problem | None = None
    grouped: bool = False


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column's values, NaN where missing or unreadable, and by position the cells that need a second look."""

    values: NDArray[np.float64]
    remarkable: dict[Reading, NDArray[np.intp]] = field(default_factory=dict)

    @property
    def lacks_unit(self) -> bool:
        """Whether some number has no unit typed beside it."""
        with_unit = sum(len(places) for reading, places in self.remarkable.items() if reading.unit)
        return int(np.count_nonzero(~np.isnan(self.values))) > with_unit

    @property
    def is_all_text(self) -> bool:
        """Whether there are filled cells, and none of them is a number."""
        return {reading.problem for reading in self.remarkable} == {NOT_A_NUMBER} and bool(np.isnan(self.values).all())


def is_missing(cells: pa.Array) -> pa.Array:
    """Which cells are empty, or hold a mark such as `-` or `n/a`."""
    return pc.is_in(pc.utf8_lower(cells), pa.array(MISSING, cells.type))


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark, and no unit."""
    return NUMBER.match(cell) is not None


def are_numbers(cells: pa.Array) -> NDArray[np.bool_]:
    """`is_number` for a whole column."""
    found: NDArray[np.bool_] = pc.match_substring_regex(cells, NUMBER.pattern).to_numpy(zero_copy_only=False)
    return found


def are_quantities(cells: pa.Array) -> NDArray[np.bool_]:
    """Which cells hold a number with a unit."""
    units = pc.struct_field(pc.extract_regex(cells, WITH_UNIT), "unit")
    known = [unit for unit in units.unique().drop_null()[:MAX_COLUMNS].to_pylist() if parse_unit(unit)]
    found: NDArray[np.bool_] = pc.is_in(units, pa.array(known, units.type)).to_numpy(zero_copy_only=False)
    return found


def are_words(cells: pa.Array) -> NDArray[np.bool_]:
    """Which cells hold neither a number, nor a mark for a missing one, nor a spreadsheet's error code."""
    missing = pc.or_(is_missing(cells), pc.match_substring_regex(cells, ERROR_CODE.pattern))
    found: NDArray[np.bool_] = ~are_numbers(cells) & ~missing.to_numpy(zero_copy_only=False)
    return found


def looks_numeric(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark, with or without a unit."""
    return cell.lower() not in MISSING and read_number(cell, ".").problem is None


def read_number(cell: str, mark: Mark | None = None, *, strict: bool = False) -> Reading:
    """A cell such as `1 234,5` or `12 mm`. `mark` settles `1,234`; if `strict`, no other decimal mark is accepted."""
    if cell.lower() in MISSING:
        return Reading()
    match = WITH_SUFFIX.fullmatch(cell.translate(SIGNS))
    unit = (match[2] or "") if match else ""
    if not match or (unit and (parse_unit(unit) is None or unit in MISSING)):
        return Reading(problem=SHEET_ERROR if cell.startswith("#") else NOT_A_NUMBER)
    digits = re.sub(r"^([+-]) ", r"\1", match[1])
    values = {
        option: float(re.sub(f"[{OTHER[option]} ']", "", digits).replace(",", "."))
        for option, form in FORMS.items()
        if form.fullmatch(digits)
    }
    if not values or not all(map(math.isfinite, values.values())):
        return Reading(problem=NOT_A_NUMBER)
    if len(set(values.values())) > 1:
        return Reading(values[mark], unit, grouped=mark not in digits) if mark else Reading(problem=AMBIGUOUS)
    if strict and mark not in values:
        return Reading(problem=WRONG_MARK)
    return Reading(next(iter(values.values())), unit)


def marks_shown(columns: Iterable[pa.Array]) -> set[Mark]:
    """The decimal marks of those cells that can be read in one way only."""
    shown: set[Mark] = set()
    for cells in columns:
        for mark, other in OTHER.items():
            if mark not in shown and pc.any(pc.match_substring(cells, mark)).as_py():
                decimals = rf"(?:^[+−-]?0?|[0-9]{{4}}|[{other}][0-9]{{3}})[{mark}][0-9]+"
                not_three = rf"^[^{mark}]*[0-9][{mark}](?:[0-9]{{1,2}}|[0-9]{{4,}}|[0-9]+[eE][+-]?[0-9]+)"
                if pc.any(pc.match_substring_regex(cells, rf"(?:{decimals}|{not_three})(?:$|[^0-9.,])")).as_py():
                    shown.add(mark)
    return shown


def parse_numbers(cells: pa.Array, mark: Mark | None, *, strict: bool = False) -> Numbers:
    """A column of trimmed text. Plain cells are converted together, and only the others one by one."""
    if mark == ".":
        try:
            values = _floats(pc.if_else(pc.equal(cells, ""), None, cells))
            if not np.isinf(values).any():
                return Numbers(values)
        except pa.ArrowInvalid:
            pass
    plain = pc.match_substring_regex(cells, f"^{_plain(mark or ('.' if strict else '.,'))}$")
    if mark is None:
        plain = pc.and_not(plain, pc.match_substring_regex(cells, TWO_READINGS))
    values = _floats(pc.replace_substring(pc.if_else(plain, cells, None), ",", "."))
    rest = np.flatnonzero(~np.isfinite(values))
    distinct = cells.take(rest).dictionary_encode()
    readings = [read_number(cell, mark, strict=strict) for cell in distinct.dictionary.to_pylist()]
    codes = distinct.indices.to_numpy()
    values[rest] = np.array([reading.value for reading in readings])[codes]
    kinds = [reading._replace(value=0.0) for reading in readings]
    remarkable = {
        kind: rest[np.array([other == kind for other in kinds])[codes]]
        for kind in dict.fromkeys(kinds)
        if kind != Reading(0.0)
    }
    return Numbers(values, remarkable)


def with_fractions(parsed: Numbers, cells: pa.Array) -> Numbers:
    """A column of inches, with cells such as `5/16` and `2 3/8` read too. In another unit, `7/8` may mean 7 or 8."""
    unread, values = Reading(0.0, problem=NOT_A_NUMBER), parsed.values.copy()
    places = parsed.remarkable.get(unread, np.array([], dtype=np.intp))
    for place, cell in zip(places, cells.take(places).to_pylist(), strict=True):
        if (match := FRACTION.fullmatch(cell)) and int(match[2]) < int(match[3]):
            values[place] = int(match[1] or 0) + int(match[2]) / int(match[3])
    return Numbers(values, {**parsed.remarkable, unread: places[np.isnan(values[places])]})


def _floats(cells: pa.Array) -> NDArray[np.float64]:
    values: NDArray[np.float64] = pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False, writable=True)
    return values
