"""National Instruments' binary TDMS files, through the optional package npTDMS."""

import logging
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from panelbench.files.records.model import Channel, Record
from panelbench.files.units import parse_unit, split_header
from panelbench.findings import Finding, refuse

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


def _clock(channel: Any) -> Values | None:
    """A waveform's times, from its own start."""
    step = channel.properties.get("wf_increment")
    return channel.properties.get("wf_start_offset", 0.0) + step * np.arange(len(channel)) if step else None


def _on_one_clock(found: list[Any], data: dict[str, Any], name: str) -> tuple[list[Channel], list[Finding]]:
    longest = max(found, key=len)
    clock, size = _clock(longest), len(longest)
    channels, findings = [], []
    for channel in found:
        own, values = _clock(channel), data[channel.path]
        stated = channel.properties.get("unit_string") or channel.properties.get("NI_UnitDescription") or ""
        title, unit = split_header(channel.name)
        title, unit = (title, unit) if parse_unit(unit) and stated in ("", unit) else (channel.name, str(stated))
        if values.dtype.kind == "M":
            values, unit = (values - values[0]) / np.timedelta64(1, "s"), "s"
        if values.dtype.kind not in "biuf":
            if len(values) == size:
                text = pa.chunked_array([pa.array(values.astype(str), pa.large_string())])
                channels.append(Channel(channel.name, title, unit, np.full(size, np.nan), text))
                continue
        elif own is not None and clock is not None and (late := _lag(channel, longest), own[1] + late) != (0, clock[1]):
            between = np.interp(clock, own + late, values, left=np.nan, right=np.nan)
            channels.append(Channel(channel.name, title, unit, between))
            message = f"This channel has another clock than {longest.name}, and is interpolated between its readings."
            findings.append(Finding("note", message, file=name, column=title))
            continue
        elif len(values) >= LEAST_SHARE * size or (own is not None and clock is not None):
            padded = np.pad(values.astype(float), (0, size - len(values)), constant_values=np.nan)
            channels.append(Channel(channel.name, title, unit, np.where(np.isinf(padded), np.nan, padded)))
            continue
        message = f"This channel is left out: it has {len(values):,} readings, not {size:,}, and no clock to match them."
        findings.append(Finding("warning", message, NAME_THE_GROUP, name, column=title))
    if clock is not None and not any(channel.name == "Time" for channel in channels):
        channels.append(Channel("Time", "Time", "s", clock))
    return channels, findings


def _lag(channel: Any, other: Any) -> float:
    """Seconds by which one waveform started after the other."""
    own, others = (each.properties.get("wf_start_time") for each in (channel, other))
    return 0.0 if own is None or others is None else float((own - others) / np.timedelta64(1, "s"))
