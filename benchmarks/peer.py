"""Time ANYbuckling, the program that the benchmarks compare with. It is under the GPL, so it has its own process.

Panels are rows of a specimen table in stored units. See requirements.txt for how to install the peer.
"""

import importlib.util
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from measuring import RUNS

DRIVER = Path(__file__).with_name("peer_driver.py")


class Timed(NamedTuple):
    """Ultimate axial stresses in MPa, NaN where the peer gave none, and the time that each panel took."""

    sigma: np.ndarray
    seconds: np.ndarray

    @property
    def rate(self) -> float:
        """Panels a second, over those that the peer solved: it turns others away at almost no cost."""
        solved = np.isfinite(self.sigma)
        return float(solved.sum() / self.seconds[solved].sum()) if solved.any() else float("nan")


def time_prescriptive(panels: pd.DataFrame) -> Timed:
    """The stress at which the peer's DNV-RP-C201 stiffener check reaches 1, for `continuous` or `sniped` ends."""
    return _quickest(panels, "prescriptive")


def time_s3(panels: pd.DataFrame) -> Timed:
    """The ultimate stress by the peer's semi-analytical `solve_s3_panel`. All ends but `sniped` are continuous."""
    return _quickest(panels, "semianalytical")


def _quickest(panels: pd.DataFrame, solver: str) -> Timed:
    """The quickest of several runs over all the panels."""
    if importlib.util.find_spec("anybuckling") is None:
        sys.exit("This benchmark needs ANYbuckling. benchmarks/requirements.txt says how to install it.")
    rows = panels.fillna({"bf": 0.0, "tf": 0.0}).to_json(orient="records", double_precision=15)
    line = [sys.executable, str(DRIVER), solver, str(RUNS)]
    printed = subprocess.run(line, input=rows, stdout=subprocess.PIPE, text=True, check=True).stdout
    runs = np.array(json.loads(printed.splitlines()[-1]))  # Over (run, panel, stress and seconds).
    return max((Timed(*run.T) for run in runs), key=lambda run: run.rate)
