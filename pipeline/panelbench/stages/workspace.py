"""A workspace: the folder that holds `raw/`, `params.yaml`, `processed/` and `reports/`."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from panelbench.fields.settings import S, parse_settings
from panelbench.findings import UsageError, log, refuse
from panelbench.stages.store import file_hashes, read_metadata, read_parquet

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
    """Where a workspace's files lie. Nothing needs to exist until it is asked for."""

    root: Path

    @classmethod
    def at(cls, folder: str | Path) -> "Workspace":
        return cls(Path(folder).resolve())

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

    def table_path(self, name: str) -> Path:
        return self.root / "processed" / f"{name}.parquet"

    def read(self, name: str) -> pd.DataFrame:
        """The processed table `name`."""
        return read_parquet(self._existing(name))

    def metadata(self, name: str) -> dict[str, Any]:
        return read_metadata(self._existing(name))

    def table_hashes(self, *names: str) -> dict[str, str]:
        """The `inputs` of a stage that reads these processed tables."""
        return file_hashes(self.root, (self._existing(name) for name in names))

    def warn_if_stale(self) -> None:
        """Say so when the stored predictions no longer belong to the campaigns or the settings of the methods."""
        made = self.metadata("predictions")
        now = file_hashes(self.root, [self.root / name for name in made["inputs"]])
        if self._raw_changed() or now != made["inputs"] or made.get("params") != self.params.get("methods"):
            log.warning("warning: raw/ or params.yaml has changed since these results. Run `panelbench run`.")

    def current_specimens(self) -> pd.DataFrame:
        """The processed specimens, with a warning if the campaigns have changed since."""
        if self._raw_changed():
            log.warning("warning: raw/ has changed since it was ingested. Run `panelbench run`.")
        return self.read("specimens")

    def _raw_changed(self) -> bool:
        return self.raw.is_dir() and self.metadata("specimens")["inputs"] != file_hashes(self.root, self.raw_files())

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
        if not path.is_file():
            raise refuse("This table has not been made yet.", "Run `panelbench run` in the workspace.", file=str(path))
        return path
