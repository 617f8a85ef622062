"""A workspace: the folder that holds `raw/`, `params.yaml`, `processed/` and `reports/`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from panelbench.fields.settings import S, parse_settings
from panelbench.files.folders import files_in, is_litter
from panelbench.findings import UsageError, refuse
from panelbench.stages.layout import RAW
from panelbench.stages.method_files import method_files
from panelbench.stages.params_file import PARAMS, read_params
from panelbench.stages.storage import lock
from panelbench.stages.storage.digests import file_hashes
from panelbench.stages.storage.parquet import read_metadata, read_parquet
from panelbench.stages.storage.swap import is_unfinished


@dataclass(frozen=True)
class Workspace:
    """Where a workspace's files lie. Nothing needs to exist until it is asked for.

    With `force`, a stage keeps no part of its earlier results.
    """

    root: Path
    force: bool = False

    @classmethod
    def at(cls, folder: str | Path, *, force: bool = False) -> "Workspace":
        return cls(Path(folder).resolve(), force)

    @property
    def raw(self) -> Path:
        return self.root / RAW

    def campaign_folder(self, name: str) -> Path:
        return self.raw / name

    def new_study_file(self, name: str) -> Path:
        """Where a study's ranges stand until it has made its campaign."""
        return self.root / f"{name}.toml"

    def campaign_folders(self) -> list[Path]:
        """Every folder under `raw/` that is not hidden."""
        if not self.raw.is_dir():
            raise UsageError(f"{self.root} has no raw/ folder. Start with `panelbench init DIR`, or use `-C DIR`.")
        return sorted(path for path in self.raw.iterdir() if path.is_dir() and not is_litter(path.name))

    def raw_files(self) -> list[Path]:
        """The campaigns' files, without hidden ones and those of the system or of a spreadsheet program."""
        return [path for folder in self.campaign_folders() for path in files_in(folder)]

    def method_files(self) -> list[Path]:
        """The files of the user's methods, and all that they may import or read."""
        section = self.params.get("methods")
        names = section.get("files") if isinstance(section, dict) else None
        return method_files(self.root, [self.root / str(name) for name in names] if isinstance(names, list) else [])

    def table_path(self, name: str) -> Path:
        return self.root / "processed" / f"{name}.parquet"

    def has(self, name: str) -> bool:
        """Whether there is a processed table `name`. A workspace of an earlier release lacks the newer ones."""
        if is_unfinished(self.root):
            with self.locked():
                pass  # Taking the lock has waited for the change to end, or undone it.
        return self.table_path(name).is_file()

    def read(self, name: str) -> pd.DataFrame:
        """The processed table `name`."""
        return read_parquet(self._existing(name))

    def metadata(self, name: str) -> dict[str, Any]:
        return read_metadata(self._existing(name))

    def table_hashes(self, *names: str) -> dict[str, str]:
        """The `inputs` of a stage that reads these processed tables."""
        return file_hashes(self.root, (self._existing(name) for name in names))

    @contextmanager
    def locked(self, *, writing: bool = False) -> Iterator["Workspace"]:
        """Within this block no other command changes the results."""
        with lock.locked(self.root, writing=writing):
            yield self

    @cached_property
    def params(self) -> dict[str, Any]:
        """The contents of `params.yaml`; empty where there is none."""
        return read_params(self.root)

    def settings(self, section: str, model: type[S]) -> S:
        """One section of `params.yaml`, checked."""
        return parse_settings(model, self.params.get(section), PARAMS, section)

    def _existing(self, name: str) -> Path:
        path = self.table_path(name)
        if not self.has(name):
            raise refuse("This table has not been made yet.", "Run `panelbench run` in the workspace.", file=str(path))
        return path
