"""A fit as a method, and as a file in the workspace's `methods/`."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from panelbench.findings import UsageError, log
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.extent import Extent
from panelbench.methods.engine.options import Value
from panelbench.methods.engine.registry import VALID_ID, registry
from panelbench.methods.engine.saved_fit import SUFFIX, Fold, SavedFit, as_toml
from panelbench.stages.chosen_methods import MethodSettings, method_paths
from panelbench.stages.destinations import write_file
from panelbench.stages.workspace import PARAMS, Workspace
from panelbench.stats.fitting.folds import HeldOut
from panelbench.stats.fitting.least_squares import Coefficients

# Significant digits of what is saved. A fit knows its coefficients to far fewer.
DIGITS = 8
LONGEST_ID = 100


def saved_fit(
    base: Method,
    options: Mapping[str, Value],
    times: str,
    values: Coefficients,
    *,
    rows: pd.DataFrame,
    described: str,
    extent: Extent,
    held_out: HeldOut,
) -> SavedFit:
    """`rows` are the data of the fit, which are `described` in words and have that `extent`."""
    changed = {o.name: options[o.name] for o in base.options if o.name not in values and options[o.name] != o.default}
    folds = [
        Fold(
            without=fold.without,
            shift=_rounded({name: fold.values[name] - value for name, value in values.items()}),
            specimens=rows[fold.rows].groupby("campaign")["specimen"].agg(list).to_dict(),
        )
        for fold in held_out.folds
    ]
    about = {"method": base.id, "times": times, "fitted_to": described}
    return SavedFit(**about, coefficients=_rounded(values), options=changed, validity=extent, held_out=folds)  # type: ignore[arg-type]


def free_path(workspace: Workspace, name: str) -> Path:
    """Where the fit of this id is to be saved. Nothing is overwritten, on any file system."""
    if not VALID_ID.fullmatch(name) or len(name) > LONGEST_ID:
        raise UsageError(f"--save: {name!r} cannot be an id. Use letters, digits and . _ - alone, such as s35-amended.")
    path, stored = workspace.root / "methods" / f"{name}{SUFFIX}", workspace.read("methods")
    if same := [other for other in path.parent.glob(f"*{SUFFIX}") if other.name.lower() == path.name.lower()]:
        raise UsageError(f"--save: methods/{same[0].name} exists already. Delete it, or choose another id.")
    if name in {*registry(method_paths(workspace)), *stored["method"][stored["kind"] == "outside"]}:
        raise UsageError(f"--save: there is a method {name!r} already. Choose another id.")
    return path


def save(workspace: Workspace, path: Path, saved: SavedFit) -> None:
    path.parent.mkdir(exist_ok=True)
    write_file(path, as_toml(saved))
    name = path.name.removesuffix(SUFFIX)
    first = f"Add {name} to `methods.only` in {PARAMS}. " * bool(workspace.settings("methods", MethodSettings).only)
    log.info("Saved as methods/%s. %s`panelbench run` brings it into every table.", path.name, first)


def _rounded(values: Coefficients) -> Coefficients:
    return {name: float(f"{value:.{DIGITS}g}") for name, value in values.items()}
