"""Where the pages lie within the report."""

from functools import cache, lru_cache
from urllib.parse import quote, urlencode

from panelbench.files.names import safe_name


@cache
def method_path(method: str) -> str:
    return f"methods/{safe_name(method)}.html"


@lru_cache(maxsize=2**15)
def specimen_path(campaign: str, specimen: str) -> str:
    return f"specimens/{safe_name(campaign, specimen)}.html"


def explorer_path(**state: str | list[str]) -> str:
    """The explorer, opened on a `set`, a `method` or several, and an `x`."""
    return f"explorer.html#{urlencode(state, doseq=True, quote_via=quote)}"
