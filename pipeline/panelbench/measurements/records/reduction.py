"""From a testing machine's file to the numbers that describe a collapse test."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from panelbench.fields.measurements import RECORDS
from panelbench.findings import Finding, refuse
from panelbench.measurements.config import RecordSettings
from panelbench.measurements.exports.channels import Channels
from panelbench.measurements.exports.model import Record
from panelbench.measurements.numerics.signals import thin
from panelbench.measurements.reasons import column_of, left_empty, short_repr
from panelbench.measurements.records.checks import checked, reasons_for
from panelbench.measurements.records.digitised import Member, digitised_signals, open_record
from panelbench.measurements.records.gauges import buckling_onset
from panelbench.measurements.records.numerics.holds import find_holds, static_peak
from panelbench.measurements.records.numerics.response import Curve, orient, respond
from panelbench.measurements.records.signals import Signals, pick_signals
from panelbench.measurements.side_tables import with_warnings
from panelbench.mechanics.arrays import Array
from panelbench.notebook import Plotted

KN, KNM = 1e3, 1e6


@dataclass(frozen=True, eq=False, repr=False)
class RecordResult(Plotted):
    """A reduced load-shortening record. Compression and shortening are positive, and a missing number is NaN.

    `plot()` draws the curve with its peak.

    Attributes
    ----------
    peak_load_kN, shortening_at_peak_mm : float
        The largest load, and the shortening there before the seating correction.
    peak_reached : bool
        Whether the specimen collapsed. If not, the peak load is only a lower bound.
    ending : {"collapsed", "plateau", "rising", "unloaded", "cyclic", "unclear"}
        How the record ends. Only the first two reach a peak.
    static_peak_load_kN : float
        The largest load at the end of a hold near the peak.
    buckling_load_kN : float
        The load at which the plate's strain gauges diverge.
    initial_stiffness_kN_per_mm, axial_stiffness_kN_per_mm, stiffness_ratio : float
        The slope of the straight part of the curve, EA/L, and the first over the second.
    seating_mm : float
        The shortening at which the straight part meets zero load.
    energy_to_peak_kJ, energy_kJ : float
        The area under the curve up to the peak, and in all.
    post_peak_drop : float
        The share of the peak load that is lost by 1.25 times the shortening at the peak.
    collapse : {"sudden", "gradual", None}
        Sudden if that drop is 0.25 or more.
    n_points, n_spikes : int
        The rows with a load and a shortening, and the spikes among them that are left out.
    load_channel, shortening_channel : str
        The channels that were used.
    gauge_channels, channels : tuple of str
        The strain gauges that were used, and all the file's channels.
    digitised : bool
        Whether the curve was picked from a figure.
    holds : pandas.DataFrame
        A row for each pause: ``start`` and ``duration`` [s], ``shortening`` [mm], ``load`` and ``static_load`` [kN].
    curve : pandas.DataFrame
        A few hundred points of ``load`` [kN], ``shortening`` and ``deflection`` [mm].
    reasons : dict of str to str
        Why each missing value is missing, by its name.
    findings : tuple of Finding
        The warnings and notes.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "record.csv")
    >>> _ = file.write_text("Shortening [mm],Load [kN]\\n0,0\\n1,250\\n2,500\\n3,750\\n4,900\\n5,860\\n6,800\\n")
    >>> panelbench.record(file).ending
    'collapsed'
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
    holds: pd.DataFrame
    curve: pd.DataFrame
    findings: tuple[Finding, ...]
    ending: str
    digitised: bool
    reasons: dict[str, str]

    def __repr__(self) -> str:
        return short_repr(self, "peak_load_kN", "shortening_at_peak_mm", "buckling_load_kN")

    @property
    def summary(self) -> dict[str, Any]:
        """The record's row of the table `records`."""
        values = {column_of(name): value for name, value in vars(self).items()} | {
            "left_empty": left_empty(self.reasons)
        }
        return {name: value for name, value in values.items() if name in RECORDS}


def reduce_record(
    path: Path, name: str, settings: RecordSettings, member: Member, specimen: str = "", dataset: str | None = None
) -> tuple[RecordResult, Record]:
    """The result, and the whole record. Messages call the file `name`."""
    record, digitised = open_record(path, name, settings, dataset, settings.is_digitised(specimen))
    channels = Channels(record, settings.units, "records")
    with with_warnings(channels.findings):
        if digitised:
            signals = digitised_signals(channels, settings, member)
            curve = Curve(signals.load, signals.travel, int(signals.load.argmax()))
        else:
            signals = pick_signals(channels, settings)
            curve = orient(signals.load, signals.travel)
        if curve.peak == 0 or not np.ptp(curve.shortening) > 0:
            message = (
                f"The load never rises above its first reading, or the shortening never changes. {channels.listing}"
            )
            raise refuse(message, "Check the channels, and that the load was zeroed.", file=name)
        return _result(channels, settings, signals, curve, member.stiffness, digitised), record


def _result(
    channels: Channels,
    settings: RecordSettings,
    signals: Signals,
    curve: Curve,
    axial_stiffness: float,
    digitised: bool,
) -> RecordResult:
    holds = find_holds(curve, signals.time) if signals.time is not None else []
    onset = buckling_onset(channels, curve, signals.gauges, named=settings.gauges is not None)
    response = checked(channels, curve, respond(curve), signals, axial_stiffness, digitised)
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
        buckling_load_kN=onset.load / KN,
        gauge_channels=tuple(gauge.name for gauge in signals.gauges),
        n_spikes=signals.n_points - len(signals.load),
        channels=tuple(channels.labels),
        holds=hold_table.astype(float) / [1, 1, 1, KN, KN],
        curve=_thinned(curve, signals.deflection),
        findings=tuple(channels.findings),
        ending=response.ending,
        digitised=digitised,
        reasons={},
    )
    reasons = {**reasons_for(response, signals), "buckling_load_kN": onset.reason}
    return replace(result, reasons={name: why for name, why in reasons.items() if pd.isna(getattr(result, name))})


def _thinned(curve: Curve, deflection: Array | None) -> pd.DataFrame:
    picks = thin(curve.load)
    sideways = np.nan if deflection is None else deflection[picks]
    return pd.DataFrame({"load": curve.load[picks] / KN, "shortening": curve.shortening[picks], "deflection": sideways})
