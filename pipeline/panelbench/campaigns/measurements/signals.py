"""The signals of a compression test, picked from its record's channels, in N, mm and s."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelbench.campaigns.measurements import vocabulary as words
from panelbench.campaigns.measurements.channels import Channels, called, narrow, not_called
from panelbench.campaigns.measurements.config import RecordSettings
from panelbench.files.records.model import Channel
from panelbench.files.units import fits, parse_unit
from panelbench.findings import refuse
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.reductions.signals import load_spikes, spikes

FEWEST_POINTS = 3


@dataclass(frozen=True, eq=False)
class Signals:
    """The rows that have a load and a travel, `n_points` in all, without the `n_spikes` among them."""

    load: Array
    travel: Array
    time: Array | None
    deflection: Array | None
    gauges: dict[str, Array]
    load_channel: str
    travel_channel: str
    n_points: int
    n_spikes: int


def pick_signals(channels: Channels, settings: RecordSettings) -> Signals:
    load_channel = channels.named(settings.load) if settings.load else find_load(channels)
    names = [settings.shortening] if isinstance(settings.shortening, str) else settings.shortening
    travel_channels = [channels.named(name) for name in names] if names else [_find_travel(channels)]
    load = channels.values(load_channel, "N")
    travel = _mean_travel([channels.values(channel, "mm") for channel in travel_channels])
    keep = np.isfinite(load) & np.isfinite(travel)
    n_points = _count_complete(channels, keep)
    n_spikes = _drop_spikes(channels, keep, load, travel)
    time = _time(channels, settings.time)
    rows: Mask | slice = slice(None) if keep.all() else keep
    order = _order(channels, None if time is None else time[rows])

    def kept(values: Array) -> Array:
        return values[rows][order]

    deflection = _find_deflection(channels, settings.deflection, travel_channels)
    gauges = map(channels.named, settings.gauges) if settings.gauges is not None else _find_gauges(channels)
    return Signals(
        load=kept(load),
        travel=kept(travel),
        time=None if time is None else kept(time),
        deflection=kept(channels.values(deflection, "mm")) if deflection else None,
        gauges={gauge.name: kept(gauge.values) for gauge in gauges},
        load_channel=load_channel.name,
        travel_channel=", ".join(channel.name for channel in travel_channels),
        n_points=n_points,
        n_spikes=n_spikes,
    )


def find_load(channels: Channels) -> Channel:
    axial = filter(not_called(words.SIDEWAYS), channels.measuring("N", words.LOAD))
    candidates = narrow(axial, lambda c: fits(c.unit, "N"), called(words.MAIN))
    chosen = channels.choose("load", candidates)
    if twins := [other.name for other in candidates[1:] if other.unit == chosen.unit]:
        message = f"The load is this channel alone, though {' and '.join(twins)} shows the same."
        channels.warn(message, "If jacks shared the load, add a column with their sum.", column=chosen.name)
    return chosen


def _find_travel(channels: Channels) -> Channel:
    lengths = channels.measuring("mm", words.SHORTENING, words.TRAVEL)
    converted = {channel.name for channel in lengths if fits(channel.unit, "mm")}
    # A logger may keep a transducer's volts beside its millimetres.
    lengths = [channel for channel in lengths if fits(channel.unit, "mm") or channel.name not in converted]
    chosen = channels.choose(
        "shortening",
        list(filter(not_called(words.SIDEWAYS), lengths)),
        called(words.SHORTENING),
        not_called(words.DEFLECTION),
        not_called(words.ABSOLUTE),
        called(words.MAIN),
    )
    if not called(words.SHORTENING, words.TRAVEL)(chosen):
        message = f"The shortening is read from this channel, whose name does not say so. {channels.listing}"
        channels.warn(message, channels.how_to_name("shortening"), column=chosen.name)
    return chosen


def _mean_travel(travels: list[Array]) -> Array:
    """Transducers that are mounted the other way round are turned before they are averaged."""
    first, *others = travels
    for other in others:
        agreement = np.nansum((first - np.nanmean(first)) * other) if np.isfinite(first).any() else 0
        first = first + (other if agreement >= 0 else -other)
    return first / len(travels) if others else first


def _count_complete(channels: Channels, complete: Mask) -> int:
    count, name = int(complete.sum()), channels.record.name
    if count < FEWEST_POINTS:
        message = f"Only {count} rows have both a load and a shortening; the file may be cut short (truncated)."
        raise refuse(message, channels.listing, file=name)
    if lacking := len(complete) - count:
        message = f"Rows that lack the load or the shortening are left out: {lacking:,}, from this one on."
        channels.warn(message, "Check that the peak is not among them.", int(channels.record.rows[complete.argmin()]))
    return count


def _drop_spikes(channels: Channels, keep: Mask, load: Array, travel: Array) -> int:
    """Take the spikes out of `keep`, and count them."""
    rows: Mask | slice = slice(None) if keep.all() else keep
    found = load_spikes(load[rows]) | spikes(travel[rows])
    if found.any():
        at = np.flatnonzero(keep)[found]
        worst = at[np.abs(load[at]).argmax()]
        message = f"Spikes are left out: {len(at):,} readings, with loads up to {abs(load[worst]) / 1e3:.4g} kN here."
        channels.warn(message, "Look at the plot.", int(channels.record.rows[worst]))
        keep[at] = False
    return int(found.sum())


def _time(channels: Channels, name: str | None) -> Array | None:
    """The clock that never runs backwards, if there are several. Time stamps serve where there is no other."""
    clocks = [channels.named(name)] if name else [c for c in channels.measuring("s") if not c.unreadable]
    if clocks and clocks[0].text is None:
        return channels.values(narrow(clocks, lambda c: not np.any(c.values[1:] < c.values[:-1]))[0], "s")
    for channel in clocks or filter(called(words.TIME), channels.record.channels):
        if channel.text is not None and (seconds := _seconds(channel.text.to_pandas())) is not None:
            return seconds
    return None


def _seconds(stamps: pd.Series) -> Array | None:
    """Seconds since the first of stamps such as `2024-03-01 14:02:07.5` or `14:02:07.5`."""
    stamps = stamps.str.replace(",", ".")
    if stamps[:1].str.match(r"\d\d:").any():
        stamps = "2000-01-01 " + stamps
    moments = pd.to_datetime(stamps, format="ISO8601", errors="coerce", utc=True)
    return (moments - moments.min()).dt.total_seconds().to_numpy() if moments.notna().mean() > 0.9 else None


def _order(channels: Channels, time: Array | None) -> slice:
    """Rows that run from the last reading to the first are turned round."""
    backwards = 0 if time is None else np.count_nonzero(time[1:] < time[:-1])
    if time is not None and backwards and not np.any(time[1:] > time[:-1]):
        return slice(None, None, -1)
    if backwards:
        message = f"The time runs backwards at {backwards:,} of the rows; they are read in the file's order."
        channels.warn(message, "Check that the file holds one test, and has not been sorted.")
    return slice(None)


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
