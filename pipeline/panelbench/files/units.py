"""Units as engineers spell them.

Usual spellings are composed from a small table, which is quick and knows the trade: `kg/mm2` is a stress, and `Nm` a
moment. Pint is started only for a spelling that the table lacks.
"""

import re
import unicodedata
from functools import cache
from typing import Any, NamedTuple

GRAVITY = 9.80665
POUND = 0.45359237 * GRAVITY
INCH = 25.4
NO_UNIT = ("", "-", "–", "—")

Dimension = tuple[int, int, int]  # The powers of force, length and time.
PURE, FORCE, LENGTH, TIME, STRESS, MOMENT = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, -2, 0), (1, 1, 0)


class Unit(NamedTuple):
    """A unit's size in N, mm and s."""

    size: float
    dimension: Dimension


class UnitError(ValueError):
    """A spelling that cannot be converted. The text is a sentence for the user."""


SIZES: dict[Dimension, dict[str, float]] = {
    LENGTH: {"mm": 1, "cm": 10, "m": 1e3, "μm um micron microns": 1e-3, 'in inch inches ins "': INCH,
             "ft foot feet": 12 * INCH, "mil mils thou": INCH / 1e3},
    FORCE: {"n newton newtons": 1, "dan": 10, "kn": 1e3, "mn": 1e6, "kgf kg kp": GRAVITY,
            "tf t tonne tonnes": 1e3 * GRAVITY, "lbf lb lbs": POUND, "kip kips klbf klb": 1e3 * POUND,
            "metric_ton_force": 1e3 * GRAVITY, "long_ton_force": 2240 * POUND,
            "short_ton_force ton_force": 2000 * POUND},
    STRESS: {"pa": 1e-6, "kpa": 1e-3, "mpa": 1, "gpa": 1e3, "bar": 0.1, "mbar": 1e-4, "psi": POUND / INCH**2,
             "ksi kpsi": 1e3 * POUND / INCH**2, "msi mpsi": 1e6 * POUND / INCH**2},
    MOMENT: {"nmm": 1, "nm j": 1e3, "knmm": 1e3, "kncm": 1e4, "knm kj": 1e6, "mnm": 1e9, "kgfm kgm": 1e3 * GRAVITY,
             "tfm tm": 1e6 * GRAVITY, "kipin": 1e3 * POUND * INCH, "kipft": 12e3 * POUND * INCH},
    TIME: {"s sec secs second seconds sek": 1, "ms msec": 1e-3, "min": 60, "h hr": 3600},
    PURE: {"- – — − 1 ε strain": 1, "% percent": 1e-2, "‰": 1e-3,
           "μ με uε ue μe μst ust microstrain μstrain ustrain": 1e-6},
}  # fmt: skip
ATOMS = {
    spelling: Unit(size, dimension)
    for dimension, sizes in SIZES.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
MILLINEWTON = Unit(1e-3, FORCE)
TERM = re.compile(r"([^\d^]+)\^?([1-4])?")
TONS = ("metric_ton_force", "long_ton_force", "short_ton_force")
NAMED_TON = re.compile(r"\b(metric|long|short)[ _]ton(?:s|f|s?[ _-]force)?\b", re.IGNORECASE)
# Beside inches or feet, even t is hardly a tonne.
TON = re.compile(
    r"\b(?:tons?f?|ts[if])\b|\btf?\b(?=.*\b(?:in|inch|ft|foot)\d?\b)|(?:(?<=\bin\W)|(?<=\bft\W))tf?\b", re.IGNORECASE
)
PINT_SPELLING = re.compile(r"[^\W\d]{1,30}(\^?[1-4])?([*/ ][^\W\d]{1,30}(\^?[1-4])?){0,3}")
BRACKETED = re.compile(r"(.*?)[\s_,]*(?:\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\})", re.DOTALL)
BEFORE_SUFFIX = re.compile(r"\s+in\s+|\s*[,/]\s*|[\s_]+")
LONGEST_HEADER = 200
POWER_OF_TEN = re.compile(r"[×x*]? ?10\^([1-9]) ?(\D.*)")
MILLIONTH = re.compile(r"[×x*] ?10\^?[-−]6|10\^[-−]6|[×x*] ?1[eE]-0?6")
NEGATIVE_POWER = re.compile(r"[ ·⋅*.]([A-Za-z]+)\^?[-−]([1-4])$")


def _tidy(spelling: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("(?<=10)(?=[⁻¹²³⁴-⁹])", "^", spelling)).strip()
    if text[:1] + text[-1:] in ("[]", "()", "{}"):
        text = text[1:-1].strip()
    text = re.sub(r"\s*([/^])\s*", r"\1", text.replace("**", "^")).removesuffix(".")
    return NEGATIVE_POWER.sub(r"/\1\2", NAMED_TON.sub(r"\1_ton_force", text))


@cache
def parse_unit(spelling: str) -> Unit | None:
    """The unit for a usual spelling, in any letter case and with or without brackets. Never starts Pint."""
    text = _tidy(spelling)
    if text == "mN":
        return MILLINEWTON
    if MILLIONTH.fullmatch(text):
        return ATOMS["microstrain"]
    if atom := ATOMS.get(text.lower()) or ATOMS.get(re.sub(r"^k ", "k", text.lower())):
        return atom
    if text.count("/") > 1 or len(text) > 30:
        return None
    if (scaled := POWER_OF_TEN.fullmatch(text)) and (unit := parse_unit(scaled[2])) and unit.dimension != PURE:
        return Unit(unit.size * 10 ** int(scaled[1]), unit.dimension)
    size, dimension = 1.0, PURE
    for sign, side in zip((1, -1), text.lower().split("/"), strict=False):
        for term in re.split(r"[\s*·⋅∙•×.-]+", side):
            match = TERM.fullmatch(term)
            if not match or match[1] not in ATOMS:
                return None
            atom, power = ATOMS[match[1]], sign * int(match[2] or 1)
            size *= atom.size**power
            force, length, time = (have + power * more for have, more in zip(dimension, atom.dimension, strict=True))
            dimension = (force, length, time)
    return Unit(size, dimension)


def fits(spelling: str, target: str) -> bool:
    """Whether a usual spelling measures what the stored unit `target` does. Never starts Pint."""
    unit = parse_unit(spelling)
    return unit is not None and unit.dimension == _stored(target).dimension


def factor(spelling: str, target: str) -> float:
    """What turns a value in `spelling` into one in the stored unit `target`, which is empty for a pure number."""
    if TON.search(_tidy(spelling)):
        metric, long, short = _tons_named(_tidy(spelling), target)
        raise UnitError(f"{spelling} may mean a metric, a long or a short ton: write {metric}, {long} or {short}.")
    unit, stored = parse_unit(spelling or "-") or _from_pint(_tidy(spelling)), _stored(target)
    if unit is None:
        raise UnitError(f"{spelling} is not a known unit.")
    if unit.dimension != stored.dimension:
        raise UnitError(f"{spelling or 'A pure number'} cannot be converted to {target or 'a pure number'}.")
    return unit.size / stored.size


def _tons_named(text: str, target: str) -> list[str]:
    """Spellings that are accepted in place of one with an ambiguous ton."""
    text = re.sub(r"(?i)\bsq\.? ?(in|ft)\b", r"\g<1>2", text.replace(" per ", "/"))
    text = {"tsi": "ton/in2", "tsf": "ton/ft2"}.get(text.lower(), text)
    named = [TON.sub(ton, text) for ton in TONS]
    return named if fits(named[0], target) else list(TONS)


def is_convertible(spelling: str, target: str) -> bool:
    """Whether a usual spelling `fits`, and has only one size."""
    return fits(spelling, target) and not TON.search(_tidy(spelling))


def _stored(target: str) -> Unit:
    unit = parse_unit(target or "-")
    if unit is None:
        raise KeyError(f"{target} is not a stored unit")
    return unit


@cache
def _pint() -> Any:
    import pint

    return pint.UnitRegistry()


def _from_pint(text: str) -> Unit | None:
    if not PINT_SPELLING.fullmatch(text):
        return None
    try:
        quantity = _pint().Quantity(1.0, re.sub(r"(?<=[^\W\d])(\d)", r"^\1", text))
        mass, length, time = (quantity.dimensionality.get(f"[{name}]", 0) for name in ("mass", "length", "time"))
        dimension = (int(mass), int(length - mass), int(time + 2 * mass))
        return Unit(float(quantity.m_as("N^{} * mm^{} * s^{}".format(*dimension))), dimension)
    except Exception:  # Pint's parser raises many kinds of error on text that is not a unit.
        return None


def split_header(header: str) -> tuple[str, str]:
    """A header's name and unit; the unit is empty where there is none.

    Whatever stands in closing brackets is returned as the unit: `t [mm]`, `fy (ksi)`. Without brackets the end must be
    a usual spelling: `t, mm`, `t / mm`, `t in mm`, `P_test_kN`.
    """
    text = header.strip()
    if len(text) > LONGEST_HEADER:
        return text, ""
    if (match := BRACKETED.fullmatch(text)) and match[1]:
        return match[1], (match[2] or match[3] or match[4] or "").strip()
    for gap in BEFORE_SUFFIX.finditer(text):
        name, unit = text[: gap.start()], text[gap.end() :]
        # After an underscore or a slash, a lone t is a thickness or an index rather than a tonne.
        if name and not re.match(r"(tf?|1)\b", unit, re.IGNORECASE) and parse_unit(unit):
            return name, unit
    return text, ""
