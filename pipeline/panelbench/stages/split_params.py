"""The sections of `params.yaml` as files, which DVC can watch.

DVC could watch the sections themselves, but it stops where one is left out, which panelbench allows.
"""

import yaml

from panelbench.stages.destinations import write_file
from panelbench.stages.params_file import SECTIONS
from panelbench.stages.workspace import Workspace


def split_params(workspace: Workspace) -> None:
    folder = workspace.root / "processed/params"
    folder.mkdir(parents=True, exist_ok=True)
    for section in SECTIONS:
        write_file(folder / f"{section}.yaml", yaml.safe_dump(workspace.params.get(section) or {}, sort_keys=False))
