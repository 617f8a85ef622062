"""The names and units of a block's channels, from the lines of text above it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from panelbench.files.numbers import ERROR_CODE, is_number
from panelbench.files.unit_rows import is_unit, is_unit_row
from panelbench.files.units import NO_UNIT, parse_unit, split_header
from panelbench.measurements.exports.lines import TOA5

Cells = tuple[str, ...]
# A file may repeat its header hundreds of times.
_is_unit_row = lru_cache(maxsize=256)(is_unit_row)
UNIT_LABEL = re.compile(r"(y_)?(units?|einheit(en)?|unités?)(_label)?:?", re.IGNORECASE)
COMMENT_MARK = re.compile(r"^(#+|//|%(?= ?[A-Za-z]))\s*")
SETTING = re.compile(r"[=:] ?[0-9.,]+$")


@dataclass(frozen=True)
class Header:
    """`titles` are as the file has them, made distinct. `names` lack the units; no two share both name and unit."""

    titles: Cells
    names: Cells
    units: Cells

    @property
    def keys(self) -> Cells:
        """What identifies a channel in another block: its name in any case, or its title if the name is shared."""
        names = [name.casefold() for name in self.names]
        return tuple(name if names.count(name) == 1 else title for name, title in zip(names, self.titles, strict=True))


def reach(cells: Cells) -> int:
    """The number of cells up to the last filled one."""
    return max((place + 1 for place, cell in enumerate(cells) if cell), default=0)


def unnamed(width: int) -> Header:
    names = tuple(f"column {place + 1}" for place in range(width))
    return Header(names, names, ("",) * width)


def find_header(above: Sequence[Cells], width: int) -> Header | None:
    """The header of readings that fill `width` cells, or None if the text `above` them holds none.

    The names stand over the row of units where there is one, even if more rows follow; otherwise in the last wide row.
    """
    if declared := _toa5_header(above):
        return declared
    wide = [cells for cells in map(_uncommented, above) if _could_head(cells, width)]
    if not wide:
        return None
    labelled = [cells for cells in wide if UNIT_LABEL.fullmatch(cells[0])]
    plain = [cells for cells in wide if cells not in labelled]
    for place in reversed(range(1, len(plain))):
        units = _is_unit_row(plain[place]) or all(map(is_unit, filter(None, plain[place])))
        if units and not any(_has_units(cells) for cells in plain[place + 1 :]):
            return _header(plain[place - 1], plain[place])
    if not plain:
        return None
    titles = plain[-1]
    if labelled and not _has_units(titles):  # LabVIEW, whose first column is the time.
        return _header(titles, ("s" if titles[0] == "X_Value" else "", *labelled[-1][1:]))
    return _header(titles, titles if all(map(is_unit, filter(None, titles))) else ())


def _toa5_header(above: Sequence[Cells]) -> Header | None:
    """Campbell Scientific's TOA5 has four rows: the logger, the names, the units, and how each channel was sampled."""
    starts = [place for place, cells in enumerate(above[:-2]) if cells[:1] == (TOA5,)]
    return _header(above[starts[-1] + 1], above[starts[-1] + 2]) if starts else None


def _uncommented(cells: Cells) -> Cells:
    if cells and cells[0] in ("#", "//"):
        return cells[1:]
    return (COMMENT_MARK.sub("", cells[0]), *cells[1:]) if cells else cells


@lru_cache(maxsize=256)
def _could_head(cells: Cells, width: int) -> bool:
    """Text across the readings, unlike a title or a line such as `Width, 12, mm`."""
    filled = [cell for cell in cells if cell]
    if len(filled) < 2 or ERROR_CODE.match(filled[1]) or all(re.fullmatch(r"[-=_*]{2,}", cell) for cell in filled):
        return False
    if _is_unit_row(cells) or UNIT_LABEL.fullmatch(cells[0]):
        return True
    return reach(cells) >= width and 2 * len(filled) >= width and not is_number(filled[1])


def _has_units(cells: Cells) -> bool:
    """Names with units, unlike a row of settings such as `dt = 20 ms`."""
    split = (split_header(cell) for cell in cells if cell)
    return sum(parse_unit(unit) is not None and not SETTING.search(name) for name, unit in split) > 1


@lru_cache(maxsize=64)
def _header(titles: Cells, units: Cells) -> Header:
    if len(units) == len(titles) + 1 and titles[0] and not units[0]:
        units = units[1:]
    rows: dict[str, tuple[str, str]] = {}
    for place in range(max(reach(titles), reach(units))):
        title = " ".join(titles[place].split()) if place < len(titles) else ""
        title = title or f"column {place + 1}"
        name, unit = split_header(title)
        below = units[place].strip("[]() ") if place < len(units) else ""
        own, other = parse_unit(unit), parse_unit(below)
        if own and below in NO_UNIT:
            below = ""
        elif own and other and own != other and own.dimension == other.dimension:
            below = f"{unit} or {below}"
        # Brackets also hold what is no unit, as in `Tensile strain (Strain 1)`.
        elif (below and own != other) or (not own and (below or " " in unit)):
            name, unit = title, ""
        while title in rows:
            title = f"{title} #{place + 1}"
        while (name, below or unit) in rows.values():
            name = f"{name} #{place + 1}"
        rows[title] = (name, below or unit)
    return Header(tuple(rows), tuple(name for name, _ in rows.values()), tuple(unit for _, unit in rows.values()))
