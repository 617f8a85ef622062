"""The places in a workspace that the command line names. This imports no library, so that Tab stays quick."""

from pathlib import Path

RAW = "raw"
FRONT_PAGE = "reports/index.html"


def campaign_names(root: Path) -> list[str]:
    return sorted(path.name for path in (root / RAW).glob("[!.]*") if path.is_dir())
