"""A workspace: the folder that holds `raw/`, `params.yaml`, `processed/` and `reports/`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from panelbench.fields.settings import S, parse_settings
from panelbench.findings import UsageError, refuse
from panelbench.stages.storage import lock
from panelbench.stages.storage.digests import file_hashes
from panelbench.stages.storage.parquet import read_metadata, read_parquet
from panelbench.stages.storage.swap import is_unfinished

PARAMS = "params.yaml"
SECTIONS = ("methods", "stats", "calibration", "buckling_study")


class _Loader(yaml.SafeLoader):
    """Refuses a key that is given twice, of which PyYAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for place, (key, _) in enumerate(node.value):
            if key.value in keys[:place]:
                raise yaml.MarkedYAMLError(problem=f"{key.value} is given twice", problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)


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
        return self.root / "raw"

    def campaign_folders(self) -> list[Path]:
        """Every folder under `raw/` that is not hidden."""
        if not self.raw.is_dir():
            raise UsageError(f"{self.root} has no raw/ folder. Start with `panelbench init DIR`, or use `-C DIR`.")
        return sorted(path for path in self.raw.iterdir() if path.is_dir() and not path.name.startswith("."))

    def raw_files(self) -> list[Path]:
        """The campaigns' files, without hidden ones and the lock files of spreadsheet programs."""
        found = (path for folder in self.campaign_folders() for path in sorted(folder.rglob("*")))
        return [path for path in found if path.is_file() and not path.name.startswith((".", "~$"))]

    def method_files(self) -> list[Path]:
        """The files of the user's methods, the modules beside them, and all in `methods/` that they may read."""
        section = self.params.get("methods")
        names = section.get("files") if isinstance(section, dict) else None
        named = [self.root / str(name) for name in names] if isinstance(names, list) else []
        modules = (path for file in named for path in file.parent.glob("*.py"))
        data = (path for path in self.root.glob("methods/**/[!.]*") if path.parent.name != "__pycache__")
        return named and [*named, *modules, *(path for path in data if path.suffix != ".md")]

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
        path = self.root / PARAMS
        if not path.is_file():
            return {}
        try:
            loaded = yaml.load(path.read_bytes(), _Loader) or {}
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            message = f"This is not valid YAML: {getattr(error, 'problem', None) or 'unreadable text'}."
            raise refuse(message, "Mend it, and save it as UTF-8.", file=PARAMS, row=mark and mark.line + 1) from None
        strays = [key for key in loaded if key not in SECTIONS] if isinstance(loaded, dict) else [loaded]
        if strays:
            raise refuse("This is not a section.", f"Use {', '.join(SECTIONS)}.", file=PARAMS, value=str(strays[0]))
        return loaded

    def settings(self, section: str, model: type[S]) -> S:
        """One section of `params.yaml`, checked."""
        return parse_settings(model, self.params.get(section), PARAMS, section)

    def _existing(self, name: str) -> Path:
        path = self.table_path(name)
        if not self.has(name):
            raise refuse("This table has not been made yet.", "Run `panelbench run` in the workspace.", file=str(path))
        return path
