"""A header of two rows, in which a heading such as `Plate` or `Dimensions (mm)` stands over several columns."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise, zip_longest
from typing import NamedTuple

from panelbench.files.grid import Grid
from panelbench.files.numbers import MISSING, looks_numeric
from panelbench.files.units import parse_unit, split_header


class Heading(NamedTuple):
    """A column's header, and the unit and name of the heading over it. The header may start with that name."""

    header: str
    shared_unit: str = ""
    group: str = ""


def continues_header(upper: list[str], lower: list[str]) -> bool:
    """Whether a row of words divides some of the headers above it, as `Test` and `FE` divide `Pu`."""
    cells = [cell for cell in lower if cell]
    if len(cells) < 2 or any(looks_numeric(cell) or cell.lower() in MISSING for cell in cells):
        return False
    pairs = [pair for pair in zip_longest(upper, lower, fillvalue="") if any(pair)]
    divides = any(own and (not over or upper.count(over) > 1) for over, own in pairs)
    return not pairs[0][1] and (divides or all(parse_unit(split_header(cell)[1]) for cell in cells))


def join_rows(grid: Grid, upper: int, lower: int, known: Callable[[str], bool]) -> list[Heading]:
    """Each column's header. It takes in the heading over it where that tells what the column is."""
    headers = grid.row(lower)
    repeats = Counter(map(_spelling, headers))
    joined, divided = [], set()
    for over, own, surely in _spread(grid, upper, headers):
        if not (over and own):
            joined.append(Heading(own or over))
            continue
        group, unit = split_header(over)
        if parse_unit(unit) is None:
            group, unit = over, ""
        name = split_header(own)[0]
        if known(own):
            needs_group = repeats[_spelling(own)] > 1 or (
                (surely or bool(unit) or over in divided) and known(f"{group} {own}")
            )
        else:
            needs_group = repeats[_spelling(own)] > 1 or known(group) or known(f"{group} {own}")
            if known(f"{group} {own}"):  # Once `fy` has a `plate`, the `stiffener` beside it is its other half.
                divided.add(over)
        if needs_group:
            own = f"{group} {own} [{unit}]" if unit and name == own else f"{group} {own}"
        joined.append(Heading(own, unit, group))
    return joined


def _spelling(header: str) -> str:
    """Letter case tells symbols apart, as b from B, but not words."""
    name = split_header(header)[0]
    return name.casefold() if " " in name and len(name) > 8 else name


def number_twins(headings: list[Heading], known: Callable[[str], bool]) -> list[Heading]:
    """Two neighbours with one header are its first and second value, if those are known: a stress at two edges."""
    numbered = list(headings)
    for place, (one, other) in enumerate(pairwise(headings)):
        name = split_header(one.header)[0]
        own = name.removeprefix(f"{one.group} ")
        if name and _spelling(one.header) == _spelling(other.header) and known(f"{own} 1") and known(f"{own} 2"):
            for number, twin in enumerate((one, other)):
                header = f"{twin.header[: len(name)]} {number + 1}{twin.header[len(name) :]}"
                numbered[place + number] = twin._replace(header=header)
    return numbered


def _spread(grid: Grid, upper: int, headers: list[str]) -> Iterator[tuple[str, str, bool]]:
    """Each header's heading, the header, and whether it is sure that the heading reaches so far.

    One that is not merged is taken to reach the next heading.
    """
    ends = {merge.left: merge.right for merge in grid.merges if merge.top == upper}
    heading, start = "", 0
    for place, (over, own) in enumerate(zip_longest(grid.row(upper), headers, fillvalue="")):
        if over:
            heading, start = over, place
        if not own or place > ends.get(start, place):
            heading = ""
        yield over or heading, own, bool(over) or start in ends
