"""The signals of a compression test, picked from its record's channels, in N, mm and s."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from panelbench.files.units import fits, parse_unit
from panelbench.findings import refuse
from panelbench.measurements.config import RecordSettings
from panelbench.measurements.exports import vocabulary as words
from panelbench.measurements.exports.channels import Channels, called, narrow, not_called
from panelbench.measurements.exports.model import Channel
from panelbench.measurements.numerics.signals import load_spikes, spikes
from panelbench.measurements.numerics.zeroing import Jump, without_late_zero, without_resets
from panelbench.measurements.records.clock import find_time, row_order
from panelbench.mechanics.arrays import Array, Index, Mask

FEWEST_POINTS = 3
Rows = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Signals:
    """`n_points` rows have a load and a travel; the signals lack the spikes among them. Gauges keep their units."""

    load: Array
    travel: Array
    load_channel: str
    travel_channel: str
    n_points: int
    time: Array | None = None
    deflection: Array | None = None
    gauges: dict[Channel, Array] = field(default_factory=dict)


def pick_signals(channels: Channels, settings: RecordSettings) -> Signals:
    load_channel = channels.named(settings.load) if settings.load else find_load(channels)
    names = [settings.shortening] if isinstance(settings.shortening, str) else settings.shortening
    travel_channels = [channels.named(name) for name in names] if names else [_find_travel(channels)]
    load, travels = channels.values(load_channel, "N"), [channels.values(channel, "mm") for channel in travel_channels]
    complete = np.logical_and.reduce([np.isfinite(signal) for signal in (load, *travels)])
    n_points = count_complete(channels, complete)
    time = find_time(channels, settings.time)
    chosen: Index | slice = slice(None) if complete.all() else np.flatnonzero(complete)
    order = row_order(channels, None if time is None else time[chosen])
    rows = channels.record.rows[chosen][order]
    load, *travels = (signal[chosen][order] for signal in (load, *travels))
    load = zeroed_load(channels, load_channel, load, travels[0], rows)
    for place, channel in enumerate(travel_channels):
        travels[place], jumps = without_resets(travels[place], load)
        warn_of_jumps(channels, channel, jumps, rows)
    travel = _mean_travel(travels)
    sound = without_spikes(channels, load_spikes(load) | spikes(travel), load, rows)

    def kept(values: Array) -> Array:
        return values[chosen][order][sound]

    deflection = _find_deflection(channels, settings.deflection, travel_channels)
    gauges = map(channels.named, settings.gauges) if settings.gauges is not None else _find_gauges(channels)
    return Signals(
        load=load[sound],
        travel=travel[sound],
        load_channel=load_channel.name,
        travel_channel=", ".join(channel.name for channel in travel_channels),
        n_points=n_points,
        time=None if time is None else kept(time),
        deflection=kept(channels.values(deflection, "mm")) if deflection else None,
        gauges={gauge: kept(gauge.values) for gauge in gauges},
    )


def find_load(channels: Channels) -> Channel:
    axial = filter(not_called(words.SIDEWAYS), channels.measuring("N", words.LOAD))
    candidates = narrow(axial, lambda c: fits(c.unit, "N"), called(words.MAIN))
    chosen = channels.choose("load", candidates)
    if twins := [channels.label(other) for other in candidates[1:] if other.unit == chosen.unit]:
        message = f"The load is this channel alone, though {' and '.join(twins)} shows the same."
        channels.warn(message, "If jacks shared the load, add a column with their sum.", column=chosen.name)
    return chosen


def _find_travel(channels: Channels) -> Channel:
    lengths = channels.measuring("mm", words.SHORTENING, words.TRAVEL)
    converted = {channel.name for channel in lengths if fits(channel.unit, "mm")}
    # A logger may keep a transducer's volts beside its millimetres.
    lengths = [channel for channel in lengths if fits(channel.unit, "mm") or channel.name not in converted]
    axial = filter(not_called(words.SIDEWAYS), lengths)
    left = narrow(axial, called(words.SHORTENING), not_called(words.DEFLECTION), not_called(words.ABSOLUTE))
    local = list(filter(called(words.LOCAL), left))
    strokes = [channel for channel in left if channel not in local and called(words.STROKE)(channel)]
    chosen = channels.choose("shortening", [c for c in left if not (strokes and c in local)], called(words.MAIN))
    if strokes and local:
        others = " and ".join(repr(channels.label(channel)) for channel in local)
        message = f"The shortening is read from this channel, and {others} is taken for a gauge's own deformation."
        channels.note(message, channels.how_to_name("shortening"), chosen.name)
    if not called(words.SHORTENING, words.TRAVEL)(chosen):
        message = f"The shortening is read from this channel, whose name does not say so. {channels.listing}"
        channels.warn(message, channels.how_to_name("shortening"), column=chosen.name)
    return chosen


def _mean_travel(travels: list[Array]) -> Array:
    """Transducers that are mounted the other way round are turned before they are averaged."""
    first, *others = travels
    for other in others:
        first = first + (other if (first - first.mean()) @ other >= 0 else -other)
    return first / len(travels) if others else first


def count_complete(channels: Channels, complete: Mask) -> int:
    count, name = int(complete.sum()), channels.record.name
    if count < FEWEST_POINTS:
        message = f"Only {count} rows have both a load and a shortening; the file may be cut short (truncated)."
        raise refuse(message, channels.listing, file=name)
    if lacking := len(complete) - count:
        message = f"Rows that lack the load or the shortening are left out: {lacking:,}, from this one on."
        channels.warn(message, "Check that the peak is not among them.", int(channels.record.rows[complete.argmin()]))
    return count


def zeroed_load(channels: Channels, channel: Channel, load: Array, other: Array, rows: Rows) -> Array:
    """The load, or a stress, without its readings before it was zeroed. `other` is the travel or the strain."""
    load, jumps = without_late_zero(load, other)
    for jump in jumps:
        share = abs(jump.before) / np.abs(load).max()
        message = f"The load jumps to zero here from {share:.1%} of its peak, so it is taken to have been zeroed."
        remedy = "If that load was on the specimen, the peak is too low by as much."
        channels.warn(message, remedy, int(rows[jump.at]), channel.name)
    return load


def warn_of_jumps(channels: Channels, channel: Channel, jumps: list[Jump], rows: Rows) -> None:
    for jump in jumps:
        cause = "zeroed" if jump.to_zero else "reset"
        message = f"The channel jumps here and the load does not, so it is taken to have been {cause}."
        channels.warn(f"{message} The jump is taken out.", "Look at the plot.", int(rows[jump.at]), channel.name)


def without_spikes(channels: Channels, found: Mask, load: Array, rows: Rows) -> Mask | slice:
    """The readings to keep."""
    if not found.any():
        return slice(None)
    at = np.flatnonzero(found)
    worst = at[np.abs(load[at]).argmax()]
    message = f"Spikes are left out: {len(at):,} readings, with loads up to {abs(load[worst]) / 1e3:.4g} kN here."
    channels.warn(message, "Look at the plot.", int(rows[worst]))
    return ~found


def _find_deflection(channels: Channels, name: str | None, taken: list[Channel]) -> Channel | None:
    if name:
        return channels.named(name)
    found = [c for c in channels.measuring("mm") if c not in taken and called(words.SIDEWAYS, words.DEFLECTION)(c)]
    return found[0] if len(found) == 1 and not found[0].unreadable else None


def _find_gauges(channels: Channels) -> list[Channel]:
    """Strain channels, without those on the stiffener."""

    def is_gauge(channel: Channel) -> bool:
        unit = parse_unit(channel.unit)
        return called(words.STRAIN)(channel) or (unit is not None and math.isclose(unit.size, 1e-6))

    strains = filter(is_gauge, channels.measuring("", words.STRAIN))
    gauges = narrow(filter(not_called(words.ON_STIFFENER), strains), called(words.ON_PLATE))
    return gauges if len(gauges) > 1 else []
