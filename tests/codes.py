"""What the tests of the design codes share."""

import pandas as pd

from panelbench.methods.engine.explanation import explain_specimen
from panelbench.methods.engine.options import resolve_options
from panelbench.methods.engine.registry import registry
from specimens import ROOT, run_method, table


def reference(name):
    """A file of another program's values, or of worked ones, as a specimen table."""
    frame = pd.read_csv(ROOT / "tests/methods/catalogue/data" / f"{name}.csv", comment="#").assign(specimen="S")
    plate, stiffener = (frame.get(column, frame.get("fy")) for column in ("fy_plate", "fy_stiffener"))
    return frame.assign(fy_plate=plate, fy_web=stiffener, fy_flange=stiffener)


def strength(method, frame=None, options=None, **columns):
    """The predicted stresses of a table, or of the ordinary tee with these columns changed."""
    return run_method(method, table(**columns) if frame is None else frame, **options or {})[
        "sigma_pred_MPa"
    ].to_numpy()


def row(method, options=None, **columns):
    return run_method(method, table(**columns), **options or {}).iloc[0]


def explained(method_id, frame):
    """The values that `explain` shows, a row for each specimen."""
    method = registry()[method_id]
    options = resolve_options([method], {})[method_id]
    sheets = (explain_specimen(frame[i : i + 1], method, options).steps for i in range(len(frame)))
    return pd.DataFrame([dict(zip(steps["symbol"], steps["value"], strict=True)) for steps in sheets])
