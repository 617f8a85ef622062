"""Where the pages lie within the report."""

import json
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from urllib.parse import quote, urlencode

from panelbench.files.names import safe_name

CASE_PAGE = "case.html"


@cache
def method_path(method: str) -> str:
    return f"methods/{safe_name(method)}.html"


@lru_cache(maxsize=2**15)
def specimen_path(campaign: str, specimen: str, numerical: bool = False) -> str:
    """A test has a page of its own, and the numerical cases share one."""
    if numerical:
        return f"{CASE_PAGE}#{urlencode({'campaign': campaign, 'case': specimen}, quote_via=quote)}"
    return f"specimens/{safe_name(campaign, specimen)}.html"


def cases_path(campaign: str) -> str:
    """The data of a numerical campaign."""
    return f"assets/cases-{safe_name(campaign)}.js"


def explorer_path(filters: Sequence[Mapping[str, object]] = (), **state: str | list[str]) -> str:
    """The explorer, opened on a `set`, a `method` or several, and an `x`.

    A filter has the `name` of a column, and its `min` and `max`, or the list of the `only` words that are kept.
    """
    state |= {"filters": json.dumps(filters, separators=(",", ":"))} if filters else {}
    return f"explorer.html#{urlencode(state, doseq=True, quote_via=quote)}"
