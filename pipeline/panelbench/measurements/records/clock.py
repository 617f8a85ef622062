"""A record's time in seconds, and the order of its rows."""

import numpy as np
import pandas as pd

from panelbench.files.numbers import AMBIGUOUS
from panelbench.files.units import fits
from panelbench.measurements.exports import vocabulary as words
from panelbench.measurements.exports.channels import Channels, called, narrow
from panelbench.measurements.exports.model import Channel
from panelbench.mechanics.arrays import Array

DAY = 86_400.0
TIME_OF_DAY = r"(?<![\d:])(\d{1,3}):(\d\d):(\d\d(?:\.\d+)?)\s*([AP]M)?$"


def find_time(channels: Channels, name: str | None) -> Array | None:
    """The clock that never runs backwards, if there are several. Time stamps serve where there is no other."""
    clocks = [channels.named(name)] if name else [c for c in channels.measuring("s") if _is_readable(c)]
    if clocks and clocks[0].text is None:
        forwards = narrow(clocks, lambda c: not c.unreadable, lambda c: not np.any(c.values[1:] < c.values[:-1]))
        return channels.values(forwards[0], "s")
    named = clocks or [c for c in channels.record.channels if called(words.TIME)(c) or fits(c.unit, "s")]
    for channel in named:
        if channel.text is not None and (seconds := _seconds(channel.text.to_pandas())) is not None:
            return seconds
    if unread := [c for c in named if c.unreadable or (c.text is not None and (name or fits(c.unit, "s")))]:
        remedy = "Give seconds, or stamps such as 14:02:07.5."
        channels.warn("The time cannot be read, so no holds are found.", remedy, column=unread[0].name)
    return None


def _is_readable(channel: Channel) -> bool:
    problem = channel.first_unreadable
    return not problem or (channel.unreadable <= 0.02 * len(channel.values) and problem.message != AMBIGUOUS.message)


def _seconds(stamps: pd.Series) -> Array | None:
    """Seconds since the first of stamps such as `2024-03-01 14:02:07.5`, or of any that end in the time of day."""
    stamps = stamps.str.replace(",", ".")
    if stamps[:1].str.match(r"\d{4}-").any():
        moments = pd.to_datetime(stamps, format="ISO8601", errors="coerce", utc=True)
        if moments.notna().mean() > 0.9:
            return np.asarray((moments - moments.min()).dt.total_seconds(), dtype=float)
    parts = stamps.str.extract(TIME_OF_DAY)
    if not parts[0].notna().mean() > 0.9:
        return None
    hours, minutes, seconds = (parts[place].astype(float).to_numpy() for place in range(3))
    hours = np.where(parts[3].isna(), hours, hours % 12 + 12 * (parts[3] == "PM"))
    seconds = 3600 * hours + 60 * minutes + seconds
    known = np.isfinite(seconds)
    seconds[known] = np.unwrap(seconds[known], period=DAY)
    return np.asarray(seconds - seconds[known].min(), dtype=float)


def row_order(channels: Channels, time: Array | None) -> slice:
    """Rows that run from the last reading to the first are turned round."""
    backwards = 0 if time is None else np.count_nonzero(time[1:] < time[:-1])
    if time is not None and backwards and not np.any(time[1:] > time[:-1]):
        return slice(None, None, -1)
    if backwards:
        message = f"The time runs backwards at {backwards:,} of the rows; they are read in the file's order."
        channels.warn(message, "Check that the file holds one test, and has not been sorted.")
    return slice(None)
