"""Which of a record's channels is which. A doubt ends in a message that lists them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from panelbench.files.numbers import AMBIGUOUS
from panelbench.files.units import NO_UNIT, UnitError, factor, fits, parse_unit
from panelbench.findings import DataError, Finding, refuse
from panelbench.measurements.config import Reading
from panelbench.measurements.exports.digitiser import AXES
from panelbench.measurements.exports.headers import unnamed
from panelbench.measurements.exports.model import Channel, Record
from panelbench.measurements.exports.reader import read_record
from panelbench.measurements.exports.vocabulary import COUNTER, LOAD, NOT_MEASURED, SHORTENING, STROKE, plain
from panelbench.mechanics.arrays import Array

Test = Callable[[Channel], bool]
MOST_LISTED = 40
COMPARED_SAMPLES = 2000
# Loggers mark an overload with a number such as 9.9e37.
OVERLOAD = 1e15
EXAMPLES = {"N": "kN", "": "mm/mm"}


def called(*patterns: re.Pattern[str]) -> Test:
    return lambda channel: any(pattern.search(plain(channel.name)) for pattern in patterns)


def not_called(*patterns: re.Pattern[str]) -> Test:
    return lambda channel: not called(*patterns)(channel)


def read_with_settings(path: Path, name: str, settings: Reading) -> Record:
    return read_record(
        path, name, encoding=settings.encoding, decimal=settings.decimal, sheet=settings.sheet, hidden=settings.hidden
    )


class Channels:
    """A record's channels, with the `units` that the settings give them. `section` is the one of `campaign.toml`."""

    def __init__(self, record: Record, units: Mapping[str, str], section: str) -> None:
        self.record, self.section, self.findings = record, section, list(record.findings)
        self._as_read = [str(channel) for channel in record.channels]
        for key, unit in units.items():
            if channel := self._look_up(key):
                record.channels[record.channels.index(channel)] = replace(channel, unit=unit)
            elif key not in AXES:  # Those are meant for a campaign's digitised curves.
                self.warn(f"A unit is given for {key!r}, and no channel is called so.", self.listing)

    @property
    def labels(self) -> list[str]:
        """Each channel's name and unit. No two are the same, and `named` accepts each."""
        now = [str(channel) for channel in self.record.channels]
        return [new if now.count(new) == 1 else old for new, old in zip(now, self._as_read, strict=True)]

    def label(self, channel: Channel) -> str:
        """The shortest name that `named` takes for this channel."""
        short = self._look_up(channel.name) is channel
        return channel.name if short else self.labels[self.record.channels.index(channel)]

    @property
    def listing(self) -> str:
        channels = self.record.channels
        names = [*self.labels[:MOST_LISTED], *(["..."] if len(channels) > MOST_LISTED else [])]
        cause = f"No row of names fits the {len(channels)} columns of numbers. " if is_nameless(self.record) else ""
        return f"{cause}The channels are: {', '.join(names)}."

    def note(self, message: str, remedy: str = "", column: str = "") -> None:
        self.findings.append(Finding("note", message, remedy, self.record.name, column=column))

    def warn(self, message: str, remedy: str = "", row: int | None = None, column: str = "") -> None:
        self.findings.append(Finding("warning", message, remedy, self.record.name, row, column))

    def how_to_name(self, role: str) -> str:
        how = f'Name it with `--{role} NAME`, or {role} = "NAME" under [{self.section}] in campaign.toml.'
        return f"{how} Several are averaged." if role == "shortening" else how

    def named(self, name: str) -> Channel:
        """The channel that the user named, with or without its unit, in any letter case."""
        if channel := self._look_up(name):
            return channel
        raise refuse("No channel, or more than one, is called so.", self.listing, file=self.record.name, value=name)

    def _look_up(self, name: str) -> Channel | None:
        channels = self.record.channels
        spellings = (self.labels, self._as_read, [c.title for c in channels], [c.name for c in channels])
        for key in (str, plain):
            for names in spellings:
                found = [channel for channel, own in zip(channels, names, strict=True) if key(own) == key(name) != ""]
                if len(found) == 1:
                    return found[0]
        return None

    def measuring(self, unit: str, *names: re.Pattern[str]) -> list[Channel]:
        """Measured channels that vary, and have a unit like `unit`, or no known unit and one of the `names`."""
        return [
            channel
            for channel in self.record.channels
            if (fits(channel.unit, unit) if _has_unit(channel) else called(*names)(channel))
            and not_called(NOT_MEASURED)(channel)
            and (channel.unreadable or np.fmax.reduce(channel.values) > np.fmin.reduce(channel.values))
            and not _counts_rows(channel)
        ]

    def choose(self, role: str, candidates: list[Channel], *preferences: Test) -> Channel:
        """The one candidate that is left once each preference that some of them meet has been applied."""
        candidates = narrow(candidates, *preferences)
        if candidates and all(_same_signal(candidates[0], other) for other in candidates[1:]):
            return candidates[0]
        message = f"There is no {role} channel."
        if candidates:
            message = f"The {role} may be {' or '.join(repr(self.label(c)) for c in candidates[:MOST_LISTED])}."
        elif role == "shortening":
            message = "There is no displacement channel to read the shortening from."
        raise refuse(f"{message} {self.listing}", self.how_to_name(role), file=self.record.name)

    def how_to_give(self, channel: Channel, unit: str) -> str:
        name = self.label(channel)
        return f'`--unit "{name}={unit}"`, or units = {{ "{name}" = "{unit}" }} under [{self.section}] in campaign.toml'

    def values(self, channel: Channel, unit: str, likely: str = "") -> Array:
        """The channel in `unit`. A few unreadable cells are left out with a warning, and more are an error.

        `likely` is the unit that the readings suggest, for the advice if the file has none.
        """
        if channel.text is not None:
            raise refuse("This channel holds text.", self.listing, file=self.record.name, column=channel.name)
        if problem := channel.first_unreadable:
            if problem.message == AMBIGUOUS.message or channel.unreadable > 0.02 * len(channel.values):
                raise DataError(problem)
            message = f"{problem.message} Such cells are left out: {channel.unreadable:,} in this channel."
            self.findings.append(replace(problem, severity="warning", message=message, remedy=""))
        try:
            if not channel.unit:
                raise UnitError("The channel has no unit.")
            scale = factor(channel.unit, unit)
        except UnitError as error:
            lead = f"The readings suggest {likely}. If so, give" if likely else "Give the right one, in the form"
            remedy = f"{lead} {self.how_to_give(channel, likely or EXAMPLES.get(unit, unit))}."
            raise refuse(f"{error} {self.listing}", remedy, file=self.record.name, column=channel.name) from None
        with np.errstate(over="ignore"):
            values = channel.values * scale
        overloaded = (values > OVERLOAD) | (values < -OVERLOAD)
        if overloads := np.count_nonzero(overloaded):
            row = int(self.record.rows[overloaded.argmax()])
            self.warn(f"Readings that mark an overload are left out: {overloads:,}.", row=row, column=channel.name)
            values[overloaded] = np.nan
        return values


def narrow(candidates: Iterable[Channel], *preferences: Test) -> list[Channel]:
    left = list(candidates)
    for prefer in preferences:
        left = list(filter(prefer, left)) or left
    return left


def is_nameless(record: Record) -> bool:
    return tuple(channel.name for channel in record.channels) == unnamed(len(record.channels)).names


def _counts_rows(channel: Channel) -> bool:
    """Whole numbers that go up by one, with no unit; or by any even step, under a counter's name."""
    if _has_unit(channel) and not called(COUNTER)(channel):
        return False
    values = channel.values[:COMPARED_SAMPLES]
    if len(values) < 3 or not np.all((values == np.floor(values)) & (np.abs(values) < OVERLOAD)):
        return False
    steps = np.diff(values)
    by_name = called(COUNTER)(channel) and not called(LOAD, SHORTENING, STROKE)(channel)
    step = np.median(steps) if by_name else 1
    return bool(step > 0 and np.mean(steps == step) >= 0.9 and (by_name or not _has_unit(channel)))


def _has_unit(channel: Channel) -> bool:
    return channel.unit not in NO_UNIT and parse_unit(channel.unit) is not None


def _same_signal(one: Channel, other: Channel) -> bool:
    """Whether two channels differ only in unit, sign and zero."""
    units = [parse_unit(channel.unit) for channel in (one, other)]
    if units[0] is None or units[1] is None:
        return False
    step = len(one.values) // COMPARED_SAMPLES + 1
    with np.errstate(all="ignore"):
        a, b = one.values[::step] * units[0].size, other.values[::step] * units[1].size
        both = np.isfinite(a) & np.isfinite(b)
        return bool(both.any() and min(np.ptp((a - b)[both]), np.ptp((a + b)[both])) < 0.002 * np.ptp(a[both]))
