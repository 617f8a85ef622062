"""Which of a record's channels is which. A doubt ends in a message that lists them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from panelbench.campaigns.measurements.config import Reading
from panelbench.campaigns.measurements.vocabulary import NOT_MEASURED, plain
from panelbench.files.numbers import AMBIGUOUS
from panelbench.files.records.headers import unnamed
from panelbench.files.records.model import Channel
from panelbench.files.records.reader import read_record
from panelbench.files.units import NO_UNIT, UnitError, factor, fits, parse_unit
from panelbench.findings import DataError, Finding, refuse
from panelbench.mechanics.arrays import Array

Test = Callable[[Channel], bool]
MOST_LISTED = 40
COMPARED_SAMPLES = 2000
# Loggers mark an overload with a number such as 9.9e37.
OVERLOAD = 1e15


def called(*patterns: re.Pattern[str]) -> Test:
    return lambda channel: any(pattern.search(plain(channel.name)) for pattern in patterns)


def not_called(*patterns: re.Pattern[str]) -> Test:
    return lambda channel: not called(*patterns)(channel)


class Channels:
    """A record's channels, with the units that the settings give them. `section` is the one of `campaign.toml`."""

    def __init__(self, path: Path, name: str, settings: Reading, section: str) -> None:
        record = read_record(path, name, encoding=settings.encoding, decimal=settings.decimal, sheet=settings.sheet)
        self.record, self.section, self.findings = record, section, list(record.findings)
        for key, unit in settings.units.items():
            if channel := self._look_up(key):
                self.record.channels[self.record.channels.index(channel)] = replace(channel, unit=unit)
            else:
                self.warn(f"A unit is given for {key!r}, and no channel is called so.", self.listing)

    @property
    def listing(self) -> str:
        channels = self.record.channels
        names = [str(channel) for channel in channels[:MOST_LISTED]]
        if len(channels) > MOST_LISTED:
            names.append("...")
        nameless = tuple(channel.title for channel in channels) == unnamed(len(channels)).titles
        cause = f"No row of names fits the {len(channels)} columns of numbers. " if nameless else ""
        return f"{cause}The channels are: {', '.join(names)}."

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
        for key in (str, plain):
            found = [c for c in self.record.channels if key(name) in (key(c.title), key(c.name), key(str(c)))]
            if found:
                return next((c for c in found if c.title == name), found[0] if len(found) == 1 else None)
        return None

    def measuring(self, unit: str, *names: re.Pattern[str]) -> list[Channel]:
        """Measured channels that vary, and have a unit like `unit`, or no known unit and one of the `names`."""
        return [
            channel
            for channel in self.record.channels
            if (fits(channel.unit, unit) if _has_unit(channel) else called(*names)(channel))
            and not_called(NOT_MEASURED)(channel)
            and (channel.unreadable or np.fmax.reduce(channel.values) > np.fmin.reduce(channel.values))
        ]

    def choose(self, role: str, candidates: list[Channel], *preferences: Test) -> Channel:
        """The one candidate that is left once each preference that some of them meet has been applied."""
        candidates = narrow(candidates, *preferences)
        if candidates and all(_same_signal(candidates[0], other) for other in candidates[1:]):
            return candidates[0]
        message = f"There is no {role} channel."
        if candidates:
            message = f"The {role} may be {' or '.join(repr(c.name) for c in candidates[:MOST_LISTED])}."
        elif role == "shortening":
            message = "There is no displacement channel to read the shortening from."
        raise refuse(f"{message} {self.listing}", self.how_to_name(role), file=self.record.name)

    def values(self, channel: Channel, unit: str) -> Array:
        """The channel in `unit`. A few unreadable cells are left out with a warning, and more are an error."""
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
            example = unit or "%"
            remedy = (
                f'Give it with `--unit "{channel.name}={example}"`, or units = {{ "{channel.name}" = "{example}" }} '
                f"under [{self.section}] in campaign.toml."
            )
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
