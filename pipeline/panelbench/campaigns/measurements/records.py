"""From a testing machine's file to the numbers that describe a collapse test."""

import math
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from panelbench.campaigns.measurements import vocabulary as words
from panelbench.campaigns.measurements.channels import OVERLOAD, Channels
from panelbench.campaigns.measurements.config import RecordSettings
from panelbench.campaigns.measurements.signals import Signals, pick_signals
from panelbench.fields.measurements import RECORDS
from panelbench.files.records.model import Record
from panelbench.findings import Finding, refuse
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.reductions.divergence import divergence_load
from panelbench.mechanics.reductions.holds import find_holds, static_peak
from panelbench.mechanics.reductions.response import Curve, Response, orient, respond
from panelbench.mechanics.reductions.signals import spikes, thin

KN, KNM = 1e3, 1e6
# Rigs and end fittings add to the measured shortening, so a ratio to EA/L well under 1 is usual.
USUAL_STIFFNESS_RATIO = (0.1, 1.2)


@dataclass(frozen=True, eq=False)
class RecordResult:
    """A reduced load-shortening record. Compression and shortening are positive, and what is not known is NaN.

    `holds` has start and duration (s), shortening (mm), load and static_load (kN). `curve` has a few hundred points of
    load (kN), shortening and deflection (mm). The other names are those of the table `records`, with their units.
    """

    peak_load_kN: float
    shortening_at_peak_mm: float
    n_points: int
    load_channel: str
    shortening_channel: str
    peak_reached: bool
    static_peak_load_kN: float
    initial_stiffness_kN_per_mm: float
    axial_stiffness_kN_per_mm: float
    stiffness_ratio: float
    seating_mm: float
    energy_to_peak_kJ: float
    energy_kJ: float
    post_peak_drop: float
    collapse: str | None
    buckling_load_kN: float
    gauge_channels: tuple[str, ...]
    n_spikes: int
    channels: tuple[str, ...]
    holds: pd.DataFrame = field(repr=False)
    curve: pd.DataFrame = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)

    @property
    def summary(self) -> dict[str, Any]:
        """The record's row of the table `records`."""
        values = {re.sub("_(kN_per_mm|kN|mm|kJ)$", "", name): value for name, value in vars(self).items()}
        return {name: value for name, value in values.items() if name in RECORDS}


def reduce_record(
    path: Path, name: str, settings: RecordSettings, axial_stiffness: float = math.nan
) -> tuple[RecordResult, Record]:
    """The result, and the whole record. `axial_stiffness` is EA/L in N/mm. Messages call the file `name`."""
    channels = Channels(path, name, settings, "records")
    signals = pick_signals(channels, settings)
    curve = orient(signals.load, signals.travel)
    if curve.peak == 0 or not np.ptp(curve.shortening) > 0:
        message = "The load never rises above its first reading, or the shortening never changes."
        raise refuse(f"{message} {channels.listing}", "Check the channels, and that the load was zeroed.", file=name)
    response = respond(curve)
    holds = find_holds(curve, signals.time) if signals.time is not None else []
    buckling_load = _buckling_load(channels, curve, signals, named=settings.gauges is not None)
    _check_ending(channels, response)
    _check_plausible(channels, curve, response, axial_stiffness)
    hold_table = pd.DataFrame(map(asdict, holds), columns=["start", "duration", "shortening", "load", "static_load"])
    result = RecordResult(
        peak_load_kN=response.peak_load / KN,
        shortening_at_peak_mm=response.shortening_at_peak,
        n_points=signals.n_points,
        load_channel=signals.load_channel,
        shortening_channel=signals.travel_channel,
        peak_reached=response.peak_reached,
        static_peak_load_kN=static_peak(holds, response.peak_load) / KN,
        initial_stiffness_kN_per_mm=response.stiffness / KN,
        axial_stiffness_kN_per_mm=axial_stiffness / KN,
        stiffness_ratio=response.stiffness / axial_stiffness,
        seating_mm=response.seating,
        energy_to_peak_kJ=response.energy_to_peak / KNM,
        energy_kJ=response.energy / KNM,
        post_peak_drop=response.drop,
        collapse=response.collapse,
        buckling_load_kN=buckling_load / KN,
        gauge_channels=tuple(signals.gauges),
        n_spikes=signals.n_spikes,
        channels=tuple(map(str, channels.record.channels)),
        holds=hold_table.astype(float) / [1, 1, 1, KN, KN],
        curve=_thinned(curve, signals.deflection),
        findings=tuple(channels.findings),
    )
    return result, channels.record


def _thinned(curve: Curve, deflection: Array | None) -> pd.DataFrame:
    picks = thin(curve.load)
    sideways = np.nan if deflection is None else deflection[picks]
    return pd.DataFrame({"load": curve.load[picks] / KN, "shortening": curve.shortening[picks], "deflection": sideways})


def _buckling_load(channels: Channels, curve: Curve, signals: Signals, *, named: bool) -> float:
    if not signals.gauges:
        return math.nan
    strains = [curve.rising(_mended(strain[: curve.peak + 1]))[1] for strain in signals.gauges.values()]
    onset = divergence_load(curve.rising()[0], strains)
    if onset > 0 and not named and not all(words.ON_PLATE.search(words.plain(name)) for name in signals.gauges):
        channels.warn(
            f"The buckling load takes the gauges {', '.join(signals.gauges)} to be on the plate.",
            'Name those that are: `--gauge NAME` for each, or gauges = ["NAME", ...] under [records] in campaign.toml.',
        )
    return onset


def _mended(strain: Array) -> Array:
    """A gauge's readings with spikes and short gaps bridged; all NaN for one that failed before the peak."""
    good = np.abs(strain) < OVERLOAD
    if good.mean() < 0.95:
        return np.full(len(strain), np.nan)
    good[good] = ~spikes(strain[good])
    if good.all():
        return strain
    mended = strain.copy()
    mended[~good] = np.interp(np.flatnonzero(~good), np.flatnonzero(good), strain[good])
    return mended


def _check_ending(channels: Channels, response: Response) -> None:
    largest = f"{response.peak_load / KN:.4g} kN is only a lower bound of the collapse load."
    if response.ending == "rising" and channels.record.cut_short:
        message = f"The file is cut short (truncated) in its last line, and ends before a peak: {largest}"
        raise refuse(message, "Export or copy it again.", file=channels.record.name)
    if response.ending == "rising":
        channels.warn(f"The record ends before a peak: {largest}", "Check that the file is complete.")
    elif response.ending == "unloaded":
        channels.warn(
            "The specimen was unloaded at its largest load, so the record shows no falling branch.",
            "If it had failed by then, type that load as P_test.",
        )


def _check_plausible(channels: Channels, curve: Curve, response: Response, axial_stiffness: float) -> None:
    if abs(curve.load[0]) > max(0.02 * response.peak_load, 2 * abs(curve.load[1] - curve.load[0])):
        channels.warn(
            f"The load starts at {curve.load[0] / KN:.4g} kN, which is taken for a preload and not subtracted.",
            "If the load cell was not zeroed, the peak is off by as much.",
        )
    if response.peak_load != response.largest_reading:
        message = f"Noise lifts one reading to {response.largest_reading / KN:.4g} kN, so a mean is used."
        channels.warn(message)
    ratio = response.stiffness / axial_stiffness
    if ratio < USUAL_STIFFNESS_RATIO[0] or ratio > USUAL_STIFFNESS_RATIO[1]:
        message = f"The initial stiffness is {ratio:.3g} times EA/L."
        channels.warn(message, "Check the channels, their units, and that the record belongs to this specimen.")
