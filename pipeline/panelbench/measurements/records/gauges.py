"""The plate's buckling load from a record's strain gauges."""

import math

import numpy as np

from panelbench.files.units import factor, fits
from panelbench.measurements.exports import vocabulary as words
from panelbench.measurements.exports.channels import OVERLOAD, Channels, called
from panelbench.measurements.exports.model import Channel
from panelbench.measurements.numerics.signals import spikes
from panelbench.measurements.numerics.zeroing import without_resets
from panelbench.measurements.records.numerics.divergence import Onset, divergence_load
from panelbench.measurements.records.numerics.response import Curve
from panelbench.mechanics.arrays import Array


def buckling_onset(channels: Channels, curve: Curve, gauges: dict[Channel, Array], *, named: bool) -> Onset:
    """`named` says that the user chose the gauges."""
    if len(gauges) < 2:
        return Onset(math.nan, "It needs two strain gauges on the plate.")
    load, strains = curve.load[: curve.peak + 1], []
    for gauge, readings in gauges.items():
        strain, jumps = without_resets(_mended(readings[: curve.peak + 1]), load, to_zero_only=True)
        if jumps:
            channels.warn("The gauge jumps to zero and the load does not. The jump is taken out.", column=gauge.name)
        strain = curve.rising(strain)[1]
        strains.append(strain * _scale(gauge, strain))
    onset = divergence_load(curve.rising()[0], strains)
    if onset.load > 0 and not named and not all(map(called(words.ON_PLATE), gauges)):
        channels.warn(
            f"The buckling load takes the gauges {', '.join(map(channels.label, gauges))} to be on the plate.",
            'Name those that are: `--gauge NAME` for each, or gauges = ["NAME", ...] under [records] in campaign.toml.',
        )
    return onset


def _scale(gauge: Channel, readings: Array) -> float:
    """To a pure number. It serves only to tell a strain from none, so large readings without a unit are microstrain."""
    if gauge.unit and fits(gauge.unit, ""):
        return factor(gauge.unit, "")
    return 1e-6 if np.ptp(readings) > 5 else 1.0


def _mended(strain: Array) -> Array:
    """A gauge's readings with spikes and short gaps bridged; all zero for one that failed before the peak."""
    good = np.abs(strain) < OVERLOAD
    if good.mean() < 0.95:
        return np.zeros(len(strain))
    whole = good.all()
    good[good] = ~spikes(strain if whole else strain[good])
    if good.all():
        return strain
    mended = strain.copy()
    mended[~good] = np.interp(np.flatnonzero(~good), np.flatnonzero(good), strain[good])
    return mended
