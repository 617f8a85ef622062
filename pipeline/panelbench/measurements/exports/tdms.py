"""National Instruments' binary TDMS files, through the optional package npTDMS."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from panelbench.files.units import parse_unit, split_header
from panelbench.findings import Finding, refuse
from panelbench.measurements.exports.model import Channel, Record

NAME_THE_GROUP = 'Name the group to read with `--sheet NAME`, or sheet = "NAME" in its section of campaign.toml.'
# A logger that is stopped leaves channels that differ by their last buffer.
LEAST_SHARE = 0.9
Values = NDArray[np.float64]


def read_tdms(path: Path, name: str, group: str | None) -> Record:
    """The channels of one group, or of all if their names differ, on the clock of the fastest. Rows count readings."""
    try:
        import nptdms
    except ImportError:
        remedy = 'Install it with `pip install "panelbench[tdms]"`, or export the data as CSV.'
        raise refuse("A TDMS file needs the package npTDMS.", remedy, file=name) from None
    nptdms.log.log_manager.set_level(logging.ERROR)
    try:
        file = nptdms.TdmsFile.read(path)
        groups = {each.name: [c for c in each.channels() if len(c) > 1] for each in file.groups()}
        data = {channel.path: channel[:] for channels in groups.values() for channel in channels}
    except Exception:  # npTDMS has no error of its own for a damaged file.
        raise refuse("This TDMS file is damaged or cut short (truncated).", "Copy it again.", file=name) from None
    chosen = _chosen({title: channels for title, channels in groups.items() if channels}, group, name)
    channels, findings = _on_one_clock(chosen, data, name)
    if cut_short := bool(file.file_status.incomplete_final_segment):
        message = "The file is cut short (truncated) in its last segment."
        findings.append(Finding("warning", message, "Check that it is complete.", name))
    owners = [file, *(file[title] for title in dict.fromkeys(channel.group_name for channel in chosen))]
    preamble: list[tuple[str, ...]] = [(key, str(value)) for each in owners for key, value in each.properties.items()]
    rows = np.arange(1, len(channels[0].values) + 1, dtype=np.int32)
    return Record(name, channels, rows, preamble, cut_short, findings)


def _chosen(groups: dict[str, list[Any]], wanted: str | None, name: str) -> list[Any]:
    if not groups:
        raise refuse("There are no readings in this TDMS file.", "Check that it is the right file.", file=name)
    listing = f"The groups are: {', '.join(groups)}."
    if wanted is not None:
        if wanted not in groups:
            raise refuse(f"No group with readings is called so. {listing}", NAME_THE_GROUP, file=name, value=wanted)
        return groups[wanted]
    channels = [channel for own in groups.values() for channel in own]
    if len({channel.name for channel in channels}) < len(channels):
        raise refuse(f"Several groups have the same channels. {listing}", NAME_THE_GROUP, file=name)
    return channels


def _clock(channel: Any, first: Any) -> Values:
    """A waveform's times from the start of `first`; none for a channel that is no waveform."""
    step = channel.properties.get("wf_increment")
    if not step:
        return np.empty(0)
    own, other = (each.properties.get("wf_start_time") for each in (channel, first))
    lag = 0.0 if own is None or other is None else (own - other) / np.timedelta64(1, "s")
    return np.asarray(
        lag + channel.properties.get("wf_start_offset", 0.0) + step * np.arange(len(channel)), dtype=float
    )


def _on_one_clock(found: list[Any], data: dict[str, Any], name: str) -> tuple[list[Channel], list[Finding]]:
    longest = max(found, key=len)
    clock, size = _clock(longest, longest), len(longest)
    channels, findings = [], []
    for source in found:
        channel, own = _channel(source, data.pop(source.path)), _clock(source, longest)
        timed = len(own) > 0 and len(clock) > 0 and channel.text is None
        if timed and not np.array_equal(own, clock[: len(own)]):
            values = np.interp(clock, own, channel.values, left=np.nan, right=np.nan)
            message = f"This channel has another clock than {longest.name}, and is interpolated between its readings."
            findings.append(Finding("note", message, file=name, column=channel.name))
        elif timed or len(source) >= (LEAST_SHARE if channel.text is None else 1) * size:
            values = np.pad(channel.values, (0, size - len(source)), constant_values=np.nan)
        else:
            message = f"This channel is left out: it has {len(source):,} readings, not {size:,}, and no clock for them."
            findings.append(Finding("warning", message, NAME_THE_GROUP, name, column=channel.name))
            continue
        channels.append(replace(channel, values=values))
    if len(clock) and not any(channel.name == "Time" for channel in channels):
        channels.append(Channel("Time", "Time", "s", clock))
    return channels, findings


def _channel(source: Any, values: NDArray[Any]) -> Channel:
    stated = str(source.properties.get("unit_string") or source.properties.get("NI_UnitDescription") or "")
    name, unit = split_header(source.name)
    if not (parse_unit(unit) and stated in ("", unit)):
        name, unit = source.name, stated
    if values.dtype.kind == "M":
        return Channel(source.name, name, "s", (values - values[0]) / np.timedelta64(1, "s"))
    if values.dtype.kind in "biuf":
        return Channel(source.name, name, unit, np.where(np.isinf(values), np.nan, values).astype(float, copy=False))
    text = pa.chunked_array([pa.array(values.astype(str), pa.large_string())])
    return Channel(source.name, name, unit, np.full(len(values), np.nan), text)
