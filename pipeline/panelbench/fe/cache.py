"""Outcomes kept on disk under the digest of their models, so that an interrupted batch resumes."""

import json
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from panelbench.fe.deck import Stretch
from panelbench.fe.layout import Shape
from panelbench.fe.path import Increments
from panelbench.fe.search import Outcome, Trial
from panelbench.findings import log
from panelbench.user_cache import user_cache

ARRAYS = ("factor", "control", "travel", "moved")


def _file(digest: str, solver: str) -> Path:
    return user_cache() / "shell-fe" / f"{digest}-{solver.replace(' ', '-')}.npz"


def recall(digest: str, solver: str | None) -> Outcome | None:
    """The outcome that this version of the solver gave, or any. A damaged file counts as none, and is made again."""
    pattern = _file(digest, solver or "*")
    try:
        file = max(pattern.parent.glob(pattern.name))
        with np.load(file) as kept:
            about = json.loads(str(kept["about"]))
            path = Increments(**{name: kept[name] for name in ARRAYS}, carried=about["carried"])
        stretches = tuple(Stretch(*stretch) for stretch in about["stretches"])
        trial = Trial(Shape(*about["shape"]), stretches, path, about["ending"], broken=about["broken"])
        return Outcome(trial, about["other_bow"], about["runs"], file.stem.partition("-")[2].replace("-", " "))
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None


def remember(digest: str, outcome: Outcome) -> None:
    """Keep an outcome, unless it says more about the machine than about the model."""
    trial, file = outcome.trial, _file(digest, outcome.solver)
    if trial.error or trial.ending == "timed out":
        return
    about = {name: getattr(trial, name) for name in ("shape", "stretches", "ending", "broken")}
    about |= {"carried": trial.path.carried, "other_bow": outcome.other_bow, "runs": outcome.runs}
    arrays = {name: getattr(trial.path, name) for name in ARRAYS}
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=file.parent) as folder:
            np.savez(Path(folder, file.name), about=json.dumps(about), **arrays)
            Path(folder, file.name).replace(file)
    except OSError as error:
        log.warning("warning: a result cannot be cached (%s). Set PANELBENCH_CACHE to a folder with room.", error)
