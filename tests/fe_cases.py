"""Small synthetic cases for the finite element tests, and the mark of those that need the solver."""

import os
import shutil
from dataclasses import replace

import numpy as np
import pytest

from panelbench.fe.case import cases_from
from panelbench.methods.engine.prediction import cases_of
from specimens import table

needs_solver = pytest.mark.skipif(not shutil.which("ccx") and not os.environ.get("CI"), reason="needs CalculiX")
PLATE = {"stiffener": "none", "b": 800.0, "L": 800.0, "hw": np.nan, "tw": np.nan, "bf": np.nan, "tf": np.nan}


def case_of(changes=None, **columns):
    """One panel of `specimens.table` as a case, with `changes` made to the case itself."""
    cases = cases_of(table(**columns))
    return replace(cases_from(cases.panels, cases.path)[0], **(changes or {}))
