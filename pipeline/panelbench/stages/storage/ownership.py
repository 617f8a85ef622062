"""Which files of a workspace panelbench wrote. Only those may be replaced or deleted."""

import json
import math
import posixpath
import re
from collections.abc import Mapping
from enum import Enum, auto
from pathlib import Path

from panelbench.stages.storage.digests import file_digest, file_hashes, name_in, value_digest
from panelbench.stages.storage.parquet import is_foreign
from panelbench.stages.storage.receipts import read_receipt

DATA_PACKAGE, CHECKSUM = "processed/datapackage.json", "panelbench_checksum"
README, INDEX = "reports/README.md", "reports/index.html"
# By these a report is known that has no receipt.
MARKS = {README: "`panelbench run` writes this folder.", INDEX: "· panelbench</title>"}
LINK = re.compile(r'(?:href|src)="([^"#?]+)"')
METRIC = re.compile(r"n|mean|cov|gamma_M\w*")
UNVERIFIED = ""
# Copying a report, or checking it out, spreads the times of its files by less than this.
CLOCK_SECONDS = 10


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
    if name == DATA_PACKAGE and _has_its_checksum(path):
        return Owner.PANELBENCH
    return Owner.BOTH if name in written else Owner.USER


def with_checksum(package: Mapping[str, object]) -> dict[str, object]:
    """By it an unedited data package is known where the receipt in `reports/` is gone, or is another checkout's."""
    return {**package, CHECKSUM: value_digest(package)}


def _has_its_checksum(path: Path) -> bool:
    try:
        package = json.loads(path.read_bytes())
        return bool(package.pop(CHECKSUM) == value_digest(package))
    except (AttributeError, KeyError, TypeError, ValueError):
        return False


def _is_metrics(path: Path) -> bool:
    try:
        return all(
            "n" in row and all(map(METRIC.fullmatch, row.keys())) for row in json.loads(path.read_bytes()).values()
        )
    except (AttributeError, TypeError, ValueError):
        return False


def _report_without_receipt(root: Path) -> dict[str, str]:
    """Release 0.1.0 left none, but its pages link to every file that it wrote.

    Of any other file in such a report it is not known whose it is, so it may be set aside but is never deleted.
    """
    marked = {name: mark in _text(root / name) for name, mark in MARKS.items()}
    if not any(marked.values()):
        return {}
    present = (name_in(root, path) for path in root.glob("reports/**/*") if path.is_file())
    unknown = {name: UNVERIFIED for name in present if marked.get(name, True)}
    linked = [root / name for name in (*_linked(root), README) if name in unknown] if marked[INDEX] else []
    # Its drawings were written last, so a file that is clearly newer has been edited since.
    end = max((path.stat().st_mtime for path in linked if path.suffix == ".svg"), default=math.inf) + CLOCK_SECONDS
    return unknown | file_hashes(root, (path for path in linked if path.stat().st_mtime <= end))


def _linked(root: Path) -> set[str]:
    names, pages = {INDEX}, [INDEX]
    while pages:
        page = pages.pop()
        text = _text(root / page)
        for link in LINK.findall(text) if MARKS[INDEX] in text else ():
            name = posixpath.normpath(posixpath.join(posixpath.dirname(page), link))
            if name not in names and name.startswith("reports/"):
                names.add(name)
                pages += [name] if name.endswith(".html") else []
    return names


def _text(path: Path) -> str:
    return path.read_text("utf-8", errors="replace") if path.is_file() else ""
