"""A workspace with awkward names, measurements, outside predictions, a user's method and numerical cases.

All that is added to the published tests is made up.
"""

import os
import shutil

import numpy as np
import pandas as pd
import pytest

from specimens import ROOT, init_published, random_table

NAMES = ["</script><img src=x onerror=alert(1)>", "<b>A&B", "50%_a", "$x$", "=1+1", "../x"]
CAMPAIGN = "odd & $x$"
OUTSIDE = "<i>FE</i> $\\a$"
# A user's own column, and its values.
OWN, OWN_VALUES = "<u>weld</u>", ["it's", 'a "b"', 'it\'s "both"', None, "<s>x</s>", "it's"]
PANELS, PLATES = 12, 8
PARAMS = """
methods:
  only: [csa-s16, faulkner, collapse, dnv-rp-c201, onset-elastic, plate-dnv, ssc433-perry, rankine]
  files: [methods/own.py]
buckling_study: {cases: 30}
"""
SETTINGS = """title = "<script>alert(1)</script>"
citation = "Made up"
[[corrections]]
specimen = "=1+1"
column = "hw"
value = "100 mm"
reason = "<em>A slip</em> in the drawing"
"""
UNITS = {"mm": "b t L hw tw bf tf", "MPa": "fy_plate fy_web fy_flange E pressure tau sigma_FE"}


def program(name):
    found = shutil.which(name)
    if found is None and not os.environ.get("CI"):
        pytest.skip(f"{name} is not installed")
    assert found, f"CI must install {name}"
    return found


def make_workspace(folder):
    root = init_published(folder)
    shutil.copytree(ROOT / "examples/synthetic-campaign", root / "raw/synthetic")
    shutil.copy(ROOT / "examples/own_method.py", root / "methods/own.py")
    (root / "params.yaml").write_text(PARAMS)
    _odd_tests(root / "raw" / CAMPAIGN)
    _numerical_cases(root / "raw/made-up-fe")
    return root


def _odd_tests(folder):
    """The last did not collapse."""
    folder.mkdir()
    (folder / "campaign.toml").write_text(SETTINGS)
    sizes = {"b [mm]": 400, "t [mm]": range(7, 13), "L [mm]": 1200, "hw [mm]": [100, 100, 100, 100, 110, 100]}
    results = {"P_test [kN]": [780, 950, 1100, 1290, 1400, 1200], "collapsed": ["yes"] * 5 + ["no"]}
    frame = pd.DataFrame({"specimen": NAMES, "stiffener": "flat", "tw [mm]": 10, "fy [MPa]": 300, **sizes})
    frame.assign(**results, **{OWN: OWN_VALUES}).to_csv(folder / "specimens.csv", index=False)
    outside = pd.DataFrame({"specimen": NAMES[:3], "method": OUTSIDE, "P_pred [kN]": 1000})
    outside.to_csv(folder / "outside_predictions.csv", index=False)


def _numerical_cases(folder):
    """Panels, a third of them under pressure, and plates, half of them under shear alone."""
    folder.mkdir()
    (folder / "campaign.toml").write_text(
        'title = "Made up"\ncitation = "None"\nlicence = "None"\nkind = "numerical"\n'
    )
    panels = random_table(PANELS, ends="continuous", pressure=np.resize([0.0, 0.0, 0.05], PANELS))
    plates = random_table(PLATES, 1, specimen=[f"P{i}" for i in range(PLATES)], tau=np.resize([0.0, 120.0], PLATES))
    plates = plates.drop(columns=["hw", "tw", "bf", "tf", "fy_web", "fy_flange"]).assign(stiffener="none", L=2400.0)
    frame = pd.concat([panels, plates], ignore_index=True)
    strength = frame["fy_plate"] * np.minimum(0.9, 0.45 + 12 * frame["t"] / frame["b"])
    frame = frame.assign(sigma_FE=strength.where(~(frame["tau"] > 0), 0.0))
    headers = {name: f"{name} [{unit}]" for unit, names in UNITS.items() for name in names.split()}
    frame.rename(columns=headers).to_csv(folder / "specimens.csv", index=False)
    curve = {
        "specimen": "R0",
        "load [kN]": [0, 2000, 1800],
        "shortening [mm]": [0, 3, 5],
        "deflection [mm]": [0, 4, 20],
    }
    pd.DataFrame(curve).to_csv(folder / "curves.csv", index=False)
