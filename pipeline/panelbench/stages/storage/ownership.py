"""Which files of a workspace panelbench wrote. Only those may be replaced or deleted."""

import json
import posixpath
import re
from collections.abc import Mapping
from enum import Enum, auto
from pathlib import Path

from panelbench.stages.storage.digests import file_digest, file_hashes, name_in
from panelbench.stages.storage.parquet import is_foreign
from panelbench.stages.storage.receipts import read_receipt
from panelbench.stages.storage.swap import is_within

# By these a report is known that has no receipt.
README_MARK, PAGE_MARK = "`panelbench run` writes this folder.", "· panelbench</title>"
LINK = re.compile(r'(?:href|src)="([^"#?]+)"')
METRICS = {"n", "mean", "cov", "gamma_M", "gamma_M_star"}
UNVERIFIED = ""


class Owner(Enum):
    PANELBENCH = auto()
    # The name is panelbench's, and the content may be the user's.
    BOTH = auto()
    USER = auto()


def written_by(root: Path, stage: str) -> dict[str, str]:
    """The stage's earlier outputs with their digests: from its receipt, or else by their look."""
    if receipt := read_receipt(root, stage):
        return receipt.outputs
    if stage == "ingest":
        records = root.glob("processed/records/*-????????.parquet")
        return {name_in(root, path): UNVERIFIED for path in records}
    return _report_without_receipt(root) if stage == "report" else {}


def owner(root: Path, name: str, written: Mapping[str, str]) -> Owner:
    """Of a file that exists."""
    path = root / name
    if not path.is_file():
        return Owner.USER
    if name.endswith(".parquet"):
        return Owner.BOTH if is_foreign(path) else Owner.PANELBENCH
    if written.get(name) == file_digest(path) or (name == "metrics.json" and _is_metrics(path)):
        return Owner.PANELBENCH
    return Owner.BOTH if name in written else Owner.USER


def _is_metrics(path: Path) -> bool:
    try:
        return all("n" in row and row.keys() <= METRICS for row in json.loads(path.read_bytes()).values())
    except (AttributeError, TypeError, ValueError):
        return False


def _report_without_receipt(root: Path) -> dict[str, str]:
    """Release 0.1.0 left none, but its pages link to every file that it wrote."""
    readme, index = root / "reports/README.md", root / "reports/index.html"
    if PAGE_MARK not in _text(index):
        # A clone may have the README and some tables alone. Those that differ from the new ones are set aside.
        known = README_MARK in _text(readme)
        found = [readme, *root.glob("reports/tables/*"), *root.glob("reports/figures/*")] if known else []
        return {name_in(root, path): UNVERIFIED for path in found}
    names, pages = {"reports/index.html"}, ["reports/index.html"]
    while pages:
        page = pages.pop()
        text = _text(root / page)
        for link in LINK.findall(text) if PAGE_MARK in text else ():
            name = posixpath.normpath(posixpath.join(posixpath.dirname(page), link))
            if name not in names and name.startswith("reports/") and is_within(name):
                names.add(name)
                pages += [name] if name.endswith(".html") else []
    paths = [root / name for name in names]
    return file_hashes(root, [*paths, readme] if README_MARK in _text(readme) else paths)


def _text(path: Path) -> str:
    return path.read_text("utf-8", errors="replace") if path.is_file() else ""
