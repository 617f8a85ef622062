"""Outcomes kept on disk under the digest of their models, so that an interrupted batch resumes."""

import hashlib
import io
import json
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np

from panelbench.fe.deck import Stretch
from panelbench.fe.layout import Shape
from panelbench.fe.path import Increments
from panelbench.fe.search import Outcome, Trial
from panelbench.findings import log
from panelbench.user_cache import user_cache

ARRAYS = ("factor", "control", "travel", "moved")
CHECKSUM_BYTES = 32


def _file(digest: str, solver: str) -> Path:
    return user_cache() / "shell-fe" / f"{digest}-{solver.replace(' ', '-')}.npz"


def _checksum(file: Path, content: bytes) -> bytes:
    """It ends each entry. The archive's own checksums miss damage to an array's header."""
    return hashlib.sha256(file.name.encode() + content).digest()


def recall(digest: str, solver: str | None) -> Outcome | None:
    """The outcome that this version of the solver gave, or any. A damaged entry is deleted, and counts as none."""
    pattern = _file(digest, solver or "*")
    try:
        file = max(pattern.parent.glob(pattern.name))
        entry = file.read_bytes()
    except (OSError, ValueError):
        return None
    content = entry[:-CHECKSUM_BYTES]
    if entry[-CHECKSUM_BYTES:] != _checksum(file, content):
        log.warning("warning: the cache entry %s is damaged or of an older release, so it is solved again.", file)
        with suppress(OSError):
            file.unlink()
        return None
    with np.load(io.BytesIO(content)) as kept:
        about = json.loads(str(kept["about"]))
        path = Increments(**{name: kept[name] for name in ARRAYS}, carried=about["carried"])
    stretches = tuple(Stretch(*stretch) for stretch in about["stretches"])
    trial = Trial(Shape(*about["shape"]), stretches, path, about["ending"], overloaded=about["broken"])
    return Outcome(trial, about["other_bow"], about["runs"], file.stem.partition("-")[2].replace("-", " "))


def remember(digest: str, outcome: Outcome) -> None:
    """Keep an outcome, unless it says more about the machine than about the model."""
    if not outcome.final:
        return
    trial, file, archive = outcome.trial, _file(digest, outcome.solver), io.BytesIO()
    about = {name: getattr(trial, name) for name in ("shape", "stretches", "ending")} | {"broken": trial.overloaded}
    about |= {"carried": trial.path.carried, "other_bow": outcome.other_bow, "runs": outcome.runs}
    np.savez(archive, about=json.dumps(about), **{name: getattr(trial.path, name) for name in ARRAYS})
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=file.parent) as folder:
            Path(folder, file.name).write_bytes(archive.getvalue() + _checksum(file, archive.getvalue()))
            Path(folder, file.name).replace(file)
    except OSError as error:
        log.warning("warning: a result cannot be cached (%s). Set PANELBENCH_CACHE to a folder with room.", error)
