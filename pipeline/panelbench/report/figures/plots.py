"""Figures as work to be done: several cores draw them, and one whose data have not changed is not drawn again."""

import gc
import hashlib
import json
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain

import joblib
import matplotlib as mpl
import pandas as pd
from matplotlib.figure import Figure

from panelbench.report.figures.style import render
from panelbench.workers import run_all

# Each process holds its own pandas and Matplotlib, so more would cost more memory than they save time.
MOST_PROCESSES = 3
# Starting a process costs as much as drawing about two figures.
FIGURES_FOR_A_PROCESS = 3
KEYS = "figures/keys.json"
# A file of the last report by its path, or None where it must not be used again.
Earlier = Callable[[str], bytes | None]


@dataclass(frozen=True)
class Plot:
    """A figure, and the path of its files without the ending."""

    path: str
    draw: partial[Figure]
    kinds: tuple[str, ...] = ("svg",)

    @property
    def paths(self) -> list[str]:
        return [f"{self.path}.{kind}" for kind in self.kinds]

    def key(self) -> str:
        """A digest of all that the figure is drawn from, but the code."""
        digest = hashlib.sha256(f"{mpl.__version__} {self.draw.func.__name__} {self.draw.keywords}".encode())
        for argument in self.draw.args:
            if isinstance(argument, pd.DataFrame):
                digest.update(pd.util.hash_pandas_object(argument, index=False).to_numpy().tobytes())
                argument = list(argument.columns)
            digest.update(repr(argument).encode())
        return digest.hexdigest()

    def files(self) -> dict[str, bytes]:
        with _garbage_kept():
            figure, files = self.draw(), {}
            for kind, path in zip(self.kinds, self.paths, strict=True):
                files[path] = render(figure, kind)
                figure.set_layout_engine(None)  # The first rendering has laid it out.
        return files


@contextmanager
def _garbage_kept() -> Iterator[None]:
    """Collecting it while a figure's many small objects are made would take a fifth of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@contextmanager
def drawing(plots: Sequence[Plot], earlier: Earlier) -> Iterator[Iterator[tuple[str, bytes]]]:
    """Every file of the plots. Other processes begin at once, so the caller may do other work before it asks."""
    keys, before = {plot.path: plot.key() for plot in plots}, json.loads(earlier(KEYS) or "{}")
    kept, changed = {KEYS: json.dumps(keys, indent=0).encode()}, []
    for plot in plots:
        same = before.get(plot.path) == keys[plot.path]
        found = {path: content for path in plot.paths if same and (content := earlier(path))}
        if len(found) == len(plot.paths):
            kept |= found
        else:
            changed.append(plot)
    workers = min(joblib.cpu_count(), MOST_PROCESSES, 1 + len(changed) // FIGURES_FOR_A_PROCESS)
    results = run_all(Plot.files, changed, workers=workers)
    try:
        yield chain(kept.items(), (file for files in results for file in files.items()))
    finally:
        with warnings.catch_warnings():  # Where the caller failed, joblib would add that the work was in vain.
            warnings.simplefilter("ignore")
            if isinstance(results, Generator):
                results.close()
