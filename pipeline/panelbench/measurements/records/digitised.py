"""A curve that was picked from a paper's figure, as the signals of a record."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from panelbench.files.units import fits
from panelbench.findings import refuse
from panelbench.measurements.config import RecordSettings
from panelbench.measurements.exports.channels import Channels, is_nameless, read_with_settings
from panelbench.measurements.exports.digitiser import AXES, read_data_sets
from panelbench.measurements.exports.model import Channel, Record
from panelbench.measurements.numerics.signals import load_spikes, mostly_positive
from panelbench.measurements.records.numerics.ordering import MOST_TRACED, drawn_order
from panelbench.measurements.records.signals import Signals, count_complete, without_spikes
from panelbench.mechanics.arrays import Array

# The units of a figure whose axes are divided by the yield stress and the yield strain.
YIELD_STRESS, YIELD_STRAIN = "fy", "fy/E"
NAME_THE_SET = 'Name one with `--dataset NAME`, or datasets = { "SPECIMEN" = "NAME" } under [records] in campaign.toml.'
GIVE_THE_UNITS = (
    'Give them as the figure does: `--unit X=mm --unit Y=kN`, or units = { X = "mm", Y = "kN" } under [records] in '
    f"campaign.toml. A stress or a strain will do, and so will `{YIELD_STRESS}` and `{YIELD_STRAIN}` for their ratios "
    "to yield."
)


@dataclass(frozen=True)
class Member:
    """What is known of the specimen, in mm and MPa: its gross section, its length and its mean yield stress."""

    area: float = math.nan
    length: float = math.nan
    E: float = math.nan
    fy: float = math.nan

    @property
    def stiffness(self) -> float:
        """EA/L."""
        stiffness = self.E * self.area / self.length if self.length > 0 else math.nan
        return stiffness if 0 < stiffness < math.inf else math.nan


def open_record(
    path: Path, name: str, settings: RecordSettings, dataset: str | None, digitised: bool | None
) -> tuple[Record, bool]:
    """The file's readings, and whether they are digitised. Unless `digitised` says, the file must show it."""
    if sets := read_data_sets(path, name, settings.encoding, settings.decimal):
        listing = f"The data sets are: {', '.join(sets)}."
        if dataset is None and len(sets) > 1:
            raise refuse(f"The file holds several curves. {listing}", NAME_THE_SET, file=name)
        if dataset is not None and dataset not in sets:
            raise refuse(f"No data set is called so. {listing}", NAME_THE_SET, file=name, value=dataset)
        return sets[dataset or next(iter(sets))], digitised is not False
    if dataset is not None:
        raise refuse("The file holds no named data sets.", "Leave the name out.", file=name, value=dataset)
    record = read_with_settings(path, name, settings)
    if len(record.channels) == len(AXES) and is_nameless(record):
        record.channels[:] = [replace(c, title=axis) for c, axis in zip(record.channels, AXES, strict=True)]
        digitised = _has_every_digit(record) if digitised is None else digitised
    elif digitised is None:
        digitised = tuple(channel.name for channel in record.channels) == AXES
    return record, digitised


def _has_every_digit(record: Record) -> bool:
    """A digitiser prints all the digits of its arithmetic, and a logger does not."""
    if len(record.rows) > MOST_TRACED:
        return False
    return bool(np.mean([float(f"{value:.11g}") != value for value in record.channels[1].values.tolist()]) > 0.7)


def digitised_signals(channels: Channels, settings: RecordSettings, member: Member) -> Signals:
    """Load and shortening along the curve, both positive and counted from the figure's zero."""
    across, up = _axes(channels, settings)
    load, travel = _load(channels, up, member), _shortening(channels, across, member)
    complete = np.isfinite(load) & np.isfinite(travel)
    n_points = count_complete(channels, complete)
    load, travel = mostly_positive(load[complete]), mostly_positive(travel[complete])
    order = drawn_order(travel, load)
    moved = ", and its points are put in order" if np.any(np.diff(order) < 0) else ""
    channels.note(f"The curve is taken as digitised from a figure{moved}.", "It is only as precise as the figure.")
    load, travel = load[order], travel[order]
    sound = without_spikes(channels, load_spikes(load), load, channels.record.rows[complete][order])
    return Signals(load[sound], travel[sound], up.name, across.name, n_points)


def _axes(channels: Channels, settings: RecordSettings) -> tuple[Channel, Channel]:
    """The shortening and the load: as named, or else the two channels, of which the units tell which is which."""
    shortening = (
        settings.shortening if isinstance(settings.shortening, str) else next(iter(settings.shortening or ()), "")
    )
    both, file = channels.record.channels, channels.record.name
    if len(both) != len(AXES):
        if not (settings.load and shortening):
            message = f"A digitised curve has two channels, unless they are named. {channels.listing}"
            raise refuse(message, f"{channels.how_to_name('load')} Likewise the shortening.", file=file)
        both = [channels.named(shortening), channels.named(settings.load)]
    if not all(channel.unit for channel in both) and {channel.title for channel in both} == set(AXES):
        raise refuse("A digitised curve does not state the units of its axes X and Y.", GIVE_THE_UNITS, file=file)
    turned = both[0].unit == YIELD_STRESS or fits(both[0].unit, "N") or fits(both[0].unit, "MPa")
    return (both[1], both[0]) if turned else (both[0], both[1])


def _load(channels: Channels, channel: Channel, member: Member) -> Array:
    if channel.unit == YIELD_STRESS:
        return _times(channels, replace(channel, unit="1"), "", member.area * member.fy, "`--area` and `--fy`")
    if fits(channel.unit, "MPa"):
        return _times(channels, channel, "MPa", member.area, "`--area`")
    return channels.values(channel, "N")


def _shortening(channels: Channels, channel: Channel, member: Member) -> Array:
    if channel.unit == YIELD_STRAIN:
        size = member.length * member.fy / member.E
        return _times(channels, replace(channel, unit="1"), "", size, "`--length` and `--fy`")
    if channel.unit and fits(channel.unit, ""):
        return _times(channels, channel, "", member.length, "`--length`")
    return channels.values(channel, "mm")


def _times(channels: Channels, channel: Channel, unit: str, size: float, flags: str) -> Array:
    if not 0 < size < math.inf:
        message = "This axis is neither a force nor a length, so it needs the specimen's size."
        remedy = f"Give {flags}, or complete the specimen's row."
        raise refuse(message, remedy, file=channels.record.name, column=channel.name)
    return channels.values(channel, unit) * size
