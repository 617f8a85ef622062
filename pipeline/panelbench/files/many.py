"""Findings of one kind on very many rows, and long lists within a message."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from panelbench.findings import Finding

MOST_OF_A_KIND = 5000


def listed(items: Sequence[str], most: int) -> str:
    """The first `most` items, and a count of the others."""
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def limited(findings: Iterable[Finding], count: int) -> list[Finding]:
    """The first few thousand of `count` findings, and one that stands for the others."""
    kept = list(islice(findings, MOST_OF_A_KIND))
    if count > len(kept) > 0:
        message = f"{count - len(kept):,} more rows have this finding: {kept[-1].message}"
        kept.append(replace(kept[-1], message=message, row=None, value=""))
    return kept
