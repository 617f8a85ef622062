"""Findings of one kind on very many rows."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from panelbench.findings import Finding

MOST_OF_A_KIND = 5000


def limited(findings: Iterable[Finding], count: int) -> list[Finding]:
    """The first few thousand of `count` findings, and one that stands for the others."""
    kept = list(islice(findings, MOST_OF_A_KIND))
    if count > len(kept) > 0:
        message = f"{count - len(kept):,} more rows have this finding: {kept[-1].message}"
        kept.append(replace(kept[-1], message=message, row=None, value=""))
    return kept
