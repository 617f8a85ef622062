"""Fill the empty cells of a specimen table, and remember where each value came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from panelbench.campaigns.gross import in_batches
from panelbench.conversion import is_damaged, numbers
from panelbench.fields.campaigns import Origin
from panelbench.fields.model import PLACE
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.fields.specimens import RESULTS, SPECIMENS, TRANSVERSE_ENDS, WITH_FLANGE, WITH_WEB
from panelbench.files.numbers import MISSING
from panelbench.findings import Finding
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import Loads, Panels

# The narrowest shorthand first, so that `fy_stiffener` goes before `fy`.
SHORTHANDS = sorted((column for column in SPECIMENS if column.sets), key=lambda column: len(column.sets))


@dataclass(frozen=True, eq=False)
class Fill:
    """Cells of `column` that were not typed there. `typed_as` is the column or setting that the user gave instead.

    An `assumed` fill is panelbench's own choice, and its `source` is what the user is told.
    """

    column: str
    rows: Mask
    origin: Origin
    source: str
    typed_as: str = ""
    assumed: bool = False


@dataclass(eq=False)
class Draft:
    """A specimen table while it is being completed. A filled cell is never changed.

    A `refused` column has an error as a whole, so that its cells need none.
    """

    frame: pd.DataFrame
    fills: list[Fill] = field(default_factory=list)
    refused: set[str] = field(default_factory=set)

    def copy(self) -> "Draft":
        return Draft(self.frame.copy(deep=False), list(self.fills), set(self.refused))

    def empty(self, column: str) -> Mask:
        return np.asarray(self.frame[column].isna()) if column in self.frame else np.ones(len(self.frame), dtype=bool)

    def without_result(self) -> Mask:
        """The rows that have a result in none of its forms."""
        return np.all([self.empty(name) for name in RESULTS], axis=0)

    def fill(
        self,
        column: str,
        values: Array | pd.Series | float | str,
        origin: Origin,
        source: str,
        *,
        where: Mask | bool = True,
        typed_as: str = "",
        assumed: bool = False,
    ) -> None:
        empty = self.empty(column)
        if not (empty & where).any():
            return
        offered = pd.Series(values, index=self.frame.index)
        if (rows := empty & where & np.asarray(offered.notna())).any():
            self.frame[column] = (
                offered if rows.all() else offered.where(rows, None if empty.all() else self.frame[column])
            )
            self.fills.append(Fill(column, rows, origin, source, typed_as, assumed))

    def assume(self, column: str, values: Array | pd.Series | float | str, what: str, where: Mask | bool) -> None:
        self.fill(column, values, "inferred", what, where=where, assumed=True)


def expand_shorthands(draft: Draft) -> None:
    if all(name in draft.frame for name in TRANSVERSE_ENDS):
        low, high = np.sort([numbers(draft.frame, name) for name in TRANSVERSE_ENDS], axis=0)
        what = "sigma_y is uniform, and the worse of its two end values"
        draft.assume("sigma_y", np.where(high > 0, high, low), what, low < high)
    for shorthand in (column for column in SHORTHANDS if column.name in draft.frame):
        for name in shorthand.sets:
            draft.fill(name, draft.frame[shorthand.name], "given", "", typed_as=shorthand.name)


def apply_defaults(draft: Draft, defaults: Mapping[str, float | str]) -> None:
    """A campaign's own defaults. One for a result is not applied to a row that has its result in another form."""
    without_result = draft.without_result()
    for key in sorted(defaults, key=lambda key: len(SPECIMENS[key].sets)):
        for name in SPECIMENS[key].sets or (key,):
            where = without_result if name in RESULTS else True
            draft.fill(name, defaults[key], "default", CAMPAIGN_TOML, where=where, typed_as=key)


def assume_the_rest(draft: Draft, *, may_be_plates: bool = True) -> None:
    """The dictionary's defaults, and what follows from the other columns.

    Rows with no web are plates only if `may_be_plates`: otherwise the web may stand under an unknown header.
    """
    if "stiffener" not in draft.frame:
        _infer_profile(draft, may_be_plates)
    profile = draft.frame.get("stiffener", pd.Series("", index=draft.frame.index))
    stiffened = np.asarray(profile.isin(WITH_WEB))
    _complete_yield_stresses(draft, stiffened, np.asarray(profile.isin([*WITH_FLANGE, "bulb"])))
    _complete_width(draft, stiffened)
    as_rolled = np.asarray(profile == "bulb") & ~(numbers(draft.frame, "bf") > 0)
    if as_rolled.any():
        what = "a bulb is its equivalent angle"
        draft.fills += [Fill(name, as_rolled, "inferred", what, assumed=True) for name in ("bf", "tf")]
    for column in (column for column in SPECIMENS if column.default is not None):
        what = f"{column.name} = {column.default} {column.unit}".strip()
        default = column.default if isinstance(column.default, str) else float(column.default or 0)
        draft.fill(column.name, default, "default", what, assumed=not column.newer)
    if "as_built_twin" in draft.frame and "specimen" in draft.frame:
        twins = draft.frame["as_built_twin"]
        draft.frame["as_built_twin"] = twins.mask(
            twins.str.lower().isin(MISSING) & ~twins.isin(draft.frame["specimen"])
        )


def _infer_profile(draft: Draft, may_be_plates: bool) -> None:
    given = {name: numbers(draft.frame, name) > 0 for name in ("hw", "tw", "bf", "tf")}
    web, flange = given["hw"] | given["tw"], given["bf"] | given["tf"]
    draft.assume("stiffener", "tee", "a stiffener with a flange is a tee", flange)
    draft.assume(
        "stiffener", "flat", "a stiffener without a flange is a flat bar", web & (may_be_plates or "bf" in draft.frame)
    )
    draft.assume(
        "stiffener", "none", "with no web there is no stiffener", ~web & (may_be_plates or "hw" in draft.frame)
    )


def _complete_yield_stresses(draft: Draft, stiffened: Mask, flanged: Mask) -> None:
    for name, present in (("fy_web", stiffened), ("fu_web", stiffened), ("fy_flange", flanged), ("fu_flange", flanged)):
        if name in draft.frame:  # For a part that is not there, a zero stands for an empty cell.
            draft.frame[name] = draft.frame[name].mask((draft.frame[name] == 0) & ~present)
    for name, other, where in (
        ("fy_flange", "fy_web", flanged),
        ("fy_web", "fy_flange", stiffened),
        ("fy_web", "fy_plate", stiffened),
        ("fy_flange", "fy_plate", flanged),
    ):
        if other in draft.frame:
            draft.assume(name, draft.frame[other], f"{name} = {other}", where)


def _complete_width(draft: Draft, stiffened: Mask) -> None:
    count, width, spacing = (numbers(draft.frame, name) for name in ("n_stiffeners", "B", "b"))
    held = np.asarray(draft.frame.get("long_edges", "free") == "supported")
    with np.errstate(all="ignore"):
        for extra, rows, bays, less in ((0, ~held, "n_stiffeners", ""), (1, held, "(n_stiffeners + 1)", " − 1")):
            draft.assume("B", (count + extra) * spacing, f"B = {bays} × b", stiffened & rows & (count > 0))
            fitting = np.maximum(np.round(width / spacing) - extra, 1)
            draft.assume("n_stiffeners", fitting, f"n_stiffeners = B/b{less}, rounded", stiffened & rows)


def _assumptions(draft: Draft) -> dict[str, Mask]:
    """Each thing that was assumed, and the rows in which it was."""
    found: dict[str, Mask] = {}
    for fill in (fill for fill in draft.fills if fill.assumed):
        found[fill.source] = found.get(fill.source, False) | fill.rows
    return found


def assumption_findings(draft: Draft, file: str, noun: str) -> list[Finding]:
    """One warning for all that was assumed, and one for missing spans."""
    size, findings = len(draft.frame), []
    counts = {what: int(rows.sum()) for what, rows in _assumptions(draft).items()}
    if counts:
        parts = [what if count == size else f"{what} ({count:,} of {size:,} rows)" for what, count in counts.items()]
        remedy = "Where that is wrong, give the column, or a value under [defaults] in campaign.toml."
        findings.append(Finding("warning", f"Assumed: {'; '.join(parts)}.", remedy, file))
    if lacking := int(draft.empty("L").sum()):
        message = f"{lacking:,} of {size:,} {noun}s have no span, so methods that need one report missing_input."
        findings.append(Finding("warning", message, "Add a column `L [mm]` if it is known.", file, column="L"))
    return findings


def assumed_text(draft: Draft) -> pd.api.extensions.ExtensionArray:
    """For each row, what was assumed."""
    masks = _assumptions(draft)
    pattern = sum(
        (rows.astype(np.int64) << bit for bit, rows in enumerate(masks.values())), np.zeros(len(draft.frame), np.int64)
    )
    codes, patterns = pd.factorize(pattern)
    texts = ["; ".join(what for bit, what in enumerate(masks) if each >> bit & 1) for each in patterns]
    return pd.array(texts, dtype="str").take(codes)


def derive_results(draft: Draft) -> None:
    """Load, stress and strength ratio from whichever of them is given."""
    if not any(name in draft.frame for name in RESULTS):
        return
    for name, values in zip(RESULTS, in_batches(draft.frame, _results), strict=True):
        draft.fill(name, values, "derived", "the result and the gross section")


def _results(p: Panels, loads: Loads) -> tuple[Array, ...]:
    load = loads.sigma * p.total_area
    return load / 1e3, loads.sigma, load / p.squash_load


def finished(frame: pd.DataFrame) -> pd.DataFrame:
    """The table as it is stored: the dictionary's columns in its order, then the generated and the user's own."""
    known = [column.name for column in SPECIMENS if column.name in frame and not column.sets]
    others = [name for name in frame if name not in SPECIMENS and name not in ("campaign", *PLACE)]
    ordered = frame[[*(["campaign"] if "campaign" in frame else []), *known, *others]]
    return ordered.assign(damaged=is_damaged(frame))
