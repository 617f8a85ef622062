"""What panelbench tells a user about bad or doubtful input."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

log = logging.getLogger("panelbench")

Severity = Literal["error", "warning", "note"]
MOST_SHOWN = 200


@dataclass(frozen=True)
class Finding:
    """One problem in the input, where it is, and what to do.

    Attributes
    ----------
    severity : {"error", "warning", "note"}
        Only an error stops the work.
    message, remedy : str
        What is wrong, and how to mend it.
    file, campaign : str
        Where it was found; empty if that does not apply.
    row : int or None
        The line or sheet row, as an editor numbers it.
    column, value : str
        The cell's column, and its text.

    Examples
    --------
    >>> from panelbench import Finding
    >>> print(Finding("warning", "The plate is unusually thick.", "Check the unit.", "tests.csv", 4, "t", "98"))
    warning: tests.csv, row 4, column t, value '98': The plate is unusually thick. Check the unit.
    """

    severity: Severity
    message: str
    remedy: str = ""
    file: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""
    campaign: str = ""

    def __str__(self) -> str:
        place = [
            self.file,
            f"row {self.row}" if self.row is not None else "",
            f"column {self.column}" if self.column else "",
            f"value {self.value!r}" if self.value else "",
        ]
        parts = (self.severity, ", ".join(filter(None, place)), f"{self.message} {self.remedy}".strip())
        return ": ".join(filter(None, parts))


class Notice(Finding):
    """A note that is printed with the warnings, where other notes are only stored."""


class PanelbenchError(Exception):
    """A problem that the user can mend: a `UsageError` or a `DataError`. Its text is complete without a traceback.

    Examples
    --------
    >>> import panelbench
    >>> try:
    ...     panelbench.assess("no-such-file.csv")
    ... except panelbench.PanelbenchError as error:
    ...     print("no-such-file.csv" in str(error))
    True
    """


class UsageError(PanelbenchError):
    """A wrong argument, flag or name. A command ends with exit status 2.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.run(stage="draw")
    Traceback (most recent call last):
    panelbench.findings.UsageError: There is no stage 'draw'. The stages are ...
    """


class DataError(PanelbenchError):
    """Bad data. A command ends with exit status 1.

    Attributes
    ----------
    findings : tuple of Finding
        Everything that was found, warnings too.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> try:
    ...     panelbench.assess(pd.DataFrame([dict(stiffener="none", b=800, t=-12, L=2400, fy=315)]))
    ... except panelbench.DataError as error:
    ...     print([finding.column for finding in error.findings if finding.severity == "error"])
    ['t']
    """

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "\n".join(_lines(sorted(self.findings, key=lambda finding: finding.severity != "error")))


def refuse(
    message: str, remedy: str = "", *, file: str = "", row: int | None = None, column: str = "", value: str = ""
) -> DataError:
    """The exception for a single error: `raise refuse(...)`."""
    return DataError(Finding("error", message, remedy, file, row, column, value))


def too_new(found: int, known: int, file: str) -> DataError:
    """The exception for a file in the format of a later release."""
    message = f"The file has format {found}, and this release reads up to {known}."
    return refuse(message, "Upgrade panelbench.", file=file)


@contextmanager
def reporting(findings: list[Finding]) -> Iterator[None]:
    """Add what the block refuses to `findings`, so that one bad file does not hide the faults of the next."""
    try:
        yield
    except DataError as error:
        findings += error.findings


def settle(findings: Iterable[Finding]) -> None:
    """Raise all findings together if any is an error; otherwise log the warnings and notices."""
    found = list(findings)
    if any(finding.severity == "error" for finding in found):
        raise DataError(*(finding for finding in found if finding.severity != "note"))
    for line in _lines([finding for finding in found if finding.severity == "warning"]):
        log.warning("%s", line)
    for line in _lines([finding for finding in found if isinstance(finding, Notice)]):
        log.info("%s", line)


def _lines(findings: list[Finding]) -> list[str]:
    lines = [str(finding) for finding in findings[:MOST_SHOWN]]
    if len(findings) > MOST_SHOWN:
        lines.append(f"... and {len(findings) - MOST_SHOWN} more findings.")
    return lines
