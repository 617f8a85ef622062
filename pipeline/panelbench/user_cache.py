"""Where panelbench keeps, outside any workspace, what it could find again but only slowly."""

import os
from pathlib import Path

import platformdirs


def user_cache() -> Path:
    return Path(os.environ.get("PANELBENCH_CACHE") or platformdirs.user_cache_dir("panelbench"))
