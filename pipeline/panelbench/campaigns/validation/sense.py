"""Sense across the columns of a specimen table. What cannot be is an error; what is merely odd, a warning."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelbench.campaigns.gross import in_batches
from panelbench.campaigns.validation.repeats import repeat_rules
from panelbench.conversion import is_damaged, numbers
from panelbench.fields.specimens import RESULTS, SPECIMENS, WITH_FLANGE, WITH_WEB
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.moments import mid_span_share
from panelbench.mechanics.panel import SIDE_LOADS, Loads, Panels
from panelbench.mechanics.section import plastic_moment
from panelbench.typed_columns.rules import Rule, between, dictionary_rules, keys, never, reference_rule

Range = tuple[float, float]
ANY = (-np.inf, np.inf)
CHECK_BOTH = "Check both values and their units."

# Numerator, denominator, the possible range and the usual range.
PROPORTIONS: tuple[tuple[str, str, Range, Range], ...] = (
    ("b", "t", (2, 500), (8, 200)),
    ("L", "b", (0.02, 500), (0.3, 40)),
    ("hw", "tw", (0.5, 500), (2, 150)),
    ("bf", "tf", (0.2, 300), (1, 60)),
    ("tw", "t", ANY, (0.12, 6)),
    ("L", "hw", ANY, (2, 200)),
    ("bf", "tw", ANY, (1, np.inf)),
    ("bf", "b", ANY, (0, 1)),
    ("e", "L", ANY, (-0.1, 0.1)),
    ("w0_plate", "b", ANY, (-0.1, 0.1)),
    ("w0_stiffener", "L", ANY, (-0.05, 0.05)),
    ("shear_span", "L", (0, 0.505), (0.02, 1)),
    ("sigma_r", "fy_plate", (0, 1), (0, 0.6)),
    ("tau", "fy_plate", ANY, (-0.6, 0.6)),
    ("fu_plate", "fy_plate", ANY, (1, 3)),
    ("fu_web", "fy_web", ANY, (1, 3)),
    ("fu_flange", "fy_flange", ANY, (1, 3)),
    ("loss_length", "L", (0, 1), ANY),
    ("loss_web", "hw", (0, 1), ANY),
    ("loss_flange", "bf", (0, 1), ANY),
)
# The equivalent angle has no flange below a height of 18 mm, and the smallest rolled bulb is 60 mm high.
BULB_POSSIBLE, BULB_USUAL = 30.0, 60.0
# The largest normal stress on the yield surface, over the yield stress.
VON_MISES_REACH = 2 / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class Specimens:
    """A table under test. `sound` lacks the values that are out of range, which have a finding already."""

    frame: pd.DataFrame
    sound: pd.DataFrame

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Specimens":
        sound = frame[[column.name for column in SPECIMENS if column.name in frame and column.kind != "text"]]
        for column in (SPECIMENS[name] for name in sound):
            values = sound[column.name]
            within = values.between(*column.limits) if column.limits else values.isin(list(column.choices))
            if (values.notna() & ~within).any():
                sound[column.name] = values.where(within)
        return cls(frame, sound)

    def __getitem__(self, name: str) -> Array:
        return numbers(self.sound, name)

    def has(self, *names: str) -> bool:
        return all(name in self.frame for name in names)

    def has_any(self, *names: str) -> bool:
        return any(name in self.frame for name in names)

    def profile(self, *words: str) -> Mask:
        return np.asarray(self.frame["stiffener"].isin(words))


def specimen_rules(frame: pd.DataFrame, numerical: Mask | bool = False) -> list[Rule]:
    """Every rule for a specimen table whose shorthands and defaults have been applied. Some rows may be `numerical`."""
    computed = np.broadcast_to(numerical, len(frame))
    with np.errstate(all="ignore"):
        s = Specimens.of(frame)
        kinds = (_section, _width, _proportions, _results, _lateral_loads, _twins)
        return [
            *dictionary_rules(frame, SPECIMENS),
            *(rule for kind in kinds for rule in kind(s)),
            *_transverse_stress(s, computed),
            *repeat_rules(frame, s.sound, computed),
        ]


def _graded(column: str, values: Array, possible: Range, usual: Range, what: str, remedy: str) -> Iterator[Rule]:
    if possible != ANY:
        yield between("error", column, values, possible, f"{what} is {{}}; it must be {_span(possible)}.", remedy)
    if usual != ANY:
        yield between("warning", column, values, usual, f"{what} is {{}}; it is usually {_span(usual)}.", remedy)


def _apart(one: Array, other: Array) -> Array:
    return np.abs(one - other) / np.maximum(np.abs(one), np.abs(other))


def _span(bounds: Range) -> str:
    low, high = bounds
    if low in (0, -np.inf):
        return f"at most {high:g}"
    return f"at least {low:g}" if high == np.inf else f"between {low:g} and {high:g}"


def _section(s: Specimens) -> Iterator[Rule]:
    stiffened, flanged = s.profile(*WITH_WEB), s.profile(*WITH_FLANGE)
    given = {name: numbers(s.frame, name) > 0 for name in ("hw", "tw", "bf", "tf")}
    for name in ("hw", "tw"):
        remedy = "Give hw and tw, or set stiffener to none."
        yield never("error", name, stiffened & ~given[name], "A stiffener needs a web.", remedy)
    for name in ("bf", "tf"):
        remedy = "Give bf and tf, or set stiffener to flat."
        yield never("error", name, flanged & ~given[name], "A tee or an angle needs a flange.", remedy)
    flange, either = given["bf"] & given["tf"], given["bf"] | given["tf"]
    remedy = "Empty bf and tf, or set stiffener to tee or angle."
    yield never("error", "stiffener", s.profile("flat") & either, "A flat bar has no flange, but this row has.", remedy)
    fault = s.profile("none") & (given["hw"] | given["tw"] | either)
    remedy = "Empty hw, tw, bf and tf, or name the profile."
    yield never("error", "stiffener", fault, "An unstiffened plate has no web or flange, but this row has.", remedy)
    bulb = s.profile("bulb") & ~flange
    remedy = "Give both for the equivalent angle, or neither."
    yield never("error", "bf", bulb & either, "This bulb has only one of bf and tf.", remedy)
    height, remedy = np.where(bulb, s["hw"], np.nan), "Check it, or give the equivalent angle's hw, bf and tf."
    what = "For an equivalent angle, the bulb's height in mm"
    yield from _graded("hw", height, (BULB_POSSIBLE, np.inf), (BULB_USUAL, np.inf), what, remedy)


def _width(s: Specimens) -> Iterator[Rule]:
    if not s.has_any("n_stiffeners", "B"):
        return
    count, stiffened = s["n_stiffeners"], s.profile(*WITH_WEB)
    remedy = "Correct the count or the profile."
    yield never("error", "n_stiffeners", stiffened & (count == 0), "There is a profile, but no stiffener.", remedy)
    fault = s.profile("none") & (count > 0)
    yield never("error", "n_stiffeners", fault, "There are stiffeners, but the profile is none.", remedy)
    bays, remedy = s["B"] / s["b"], "Check B, b and n_stiffeners."
    spare = np.where(stiffened, bays - count, np.nan)
    yield from _graded("B", spare, (-1.05, np.inf), (-np.inf, 1.25), "B/b less the number of stiffeners", remedy)
    yield from _graded("B", bays, (0.2, np.inf), (0.8, np.inf), "B/b", remedy)


def _proportions(s: Specimens) -> Iterator[Rule]:
    for top, bottom, possible, usual in PROPORTIONS:
        if s.has(top, bottom):
            ratio = np.where((s[top] != 0) & (s[bottom] > 0), s[top] / s[bottom], np.nan)
            yield from _graded(top, ratio, possible, usual, f"{top}/{bottom}", CHECK_BOTH)


def _transverse_stress(s: Specimens, numerical: Mask) -> Iterator[Rule]:
    """One near the yield stress is mostly the yield stress misnamed, but a computed plate may really reach it."""
    if s.has("sigma_y", "fy_plate"):
        ratio = s["sigma_y"] / s["fy_plate"]
        ratio = np.where(numerical & (ratio != 1) & (np.abs(ratio) < VON_MISES_REACH), np.nan, ratio)
        yield from _graded("sigma_y", ratio, ANY, (-0.9, 0.9), "sigma_y/fy_plate", CHECK_BOTH)


def _axial(p: Panels, loads: Loads) -> tuple[Array, ...]:
    return p.total_area, p.squash_load, loads.sigma, np.abs([getattr(loads, name) for name in SIDE_LOADS]).sum(0)


def _results(s: Specimens) -> Iterator[Rule]:
    if not s.has_any(*RESULTS):
        return
    area, squash, sigma, side_loads = in_batches(s.sound, _axial)
    alone = side_loads == 0
    shares = {
        "P_test": s["P_test"] * 1e3 / squash,
        "sigma_test": s["sigma_test"] * area / squash,
        "strength_ratio": s["strength_ratio"],
    }
    used = np.full(len(area), np.nan)
    remedy = "Check its unit and the dimensions; for a panel with several stiffeners, give n_stiffeners and B."
    for name, share in ((name, share) for name, share in shares.items() if s.has(name)):
        message = "The result is zero, and there is no other load."
        yield never("error", name, (s[name] == 0) & alone, message, "Leave the cell empty if there is no result.")
        first = np.where(np.isnan(used), share, np.nan)
        what = "The result over the squash load"
        yield from _graded(name, first, (0, 1.5), (0, 1.15), what, remedy)
        yield from _graded(name, np.where(alone, first, np.nan), (0.01, np.inf), (0.1, np.inf), what, remedy)
        what = "The relative difference between P_test, sigma_test and strength_ratio"
        yield from _graded(
            name, _apart(share, used), (0, 0.05), (0, 0.015), what, "Keep only the one that was measured."
        )
        used = np.where(np.isnan(used), share, used)
    onset = s["P_buckle_test"] * 1e3 / (sigma * area)
    what = "The load at the onset of buckling over the collapse load"
    yield from _graded("P_buckle_test", onset, (0, 1.01), (0.02, np.inf), what, CHECK_BOTH)


def _bending(p: Panels, loads: Loads) -> tuple[Array, ...]:
    plastic = np.where(p.stiffener == "none", np.nan, plastic_moment(p, p.b))
    return (
        loads.sigma,
        np.abs(loads.M) / mid_span_share(p) / plastic,
        np.abs(loads.pressure) * p.b * p.L**2 / 8 / plastic,
    )


def _lateral_loads(s: Specimens) -> Iterator[Rule]:
    if s.has("lateral_load"):
        moment, from_jacks = s["M"], s["lateral_load"] * s["shear_span"] / 1e3
        lever = ~np.isnan(numbers(s.frame, "shear_span"))
        fault = (np.abs(s["lateral_load"]) > 0) & ~lever & ~(np.abs(numbers(s.frame, "M")) > 0)
        yield never("error", "lateral_load", fault, "The moment of this load is not known.", "Give shear_span, or M.")
        (share,) = in_batches(s.sound, lambda p, _: (mid_span_share(p),))
        apart = _apart(moment, from_jacks * share)
        what = "The relative difference between M and lateral_load × shear_span"
        remedy = (
            "Check their signs and units. lateral_load is one of the two point loads. "
            "Between continuous or clamped ends, M is a third of the product."
        )
        # The first release asked for the whole product at any ends, so that is no error.
        yield from _graded("M", np.fmin(apart, _apart(moment, from_jacks)), (0, 0.25), ANY, what, remedy)
        yield from _graded("M", apart, ANY, (0, 0.03), what, remedy)
    if s.has_any("M", "lateral_load", "pressure"):
        sigma, of_moment, of_pressure = in_batches(s.sound, _bending)
        what, remedy = "Its pin-ended moment over the plastic moment", "Check the value and its unit."
        for name, share, usual in (("M", of_moment, 1.5), ("pressure", of_pressure, 4.0)):
            # A row without a result is a question, and the answer may be that the panel cannot carry the load.
            yield from _graded(name, np.where(np.isnan(sigma), np.nan, share), (0, 20), ANY, what, remedy)
            yield from _graded(name, share, ANY, (0, usual), what, remedy)


def _twins(s: Specimens) -> Iterator[Rule]:
    if not s.has("as_built_twin", "specimen") or s.frame["as_built_twin"].isna().all():
        return
    yield reference_rule(s.frame, "as_built_twin", s.frame)
    twins, names = keys(s.frame, ["as_built_twin"]), keys(s.frame, ["specimen"])
    fault = np.asarray(twins.notna() & ((twins == names) | twins.isin(names[is_damaged(s.frame)])))
    message = "The twin is this specimen itself, or is damaged too."
    yield never("error", "as_built_twin", fault, message, "Name the undamaged specimen of the same design.")
