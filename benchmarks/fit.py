"""The time of `fit` for five coefficients and 500 synthetic cases, with its folds, its factors and its start-up.

    python benchmarks/fit.py

A multiplier needs one run of the rule. Options need a run at every step, so they are timed too, on a user's formula.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import PANELBENCH, report_at_most, run_python

import panelbench

CASES, RULE, MOST_SECONDS = 500, "dnv-rp-c201", 10
TIMES = "k * (1 - a * exp(-((beta - c) / d)**2)) + g * column_slenderness"
OWN = """
from panelbench import Method, Option, Result, section

START = {"c0": 1.0, "c1": 1.0, "c2": 0.2, "c3": 0.2, "c4": 0.0}


def calculate(p, loads, options):
    c0, c1, c2, c3, c4 = (options[name] for name in START)
    slenderness = (p.L / (3.14159 * section(p, p.b).radius)) ** 2 * p.fy_mean / p.E
    terms = c0 + c1 * slenderness + c2 * p.beta**2 + c3 * slenderness * p.beta**2 + c4 * slenderness**2
    return Result(strength=p.fy_mean / terms**0.5)


OPTIONS = tuple(Option(name, value, "A coefficient") for name, value in START.items())
METHODS = [Method(id="own", title="A polynomial", reference="A benchmark", calculate=calculate, options=OPTIONS)]
"""


def free(**start: float) -> list[str]:
    return [f"--free={name}={value}" for name, value in start.items()]


FITS = {
    f"a multiplier of {RULE}": (RULE, "--times", TIMES, *free(k=1, a=0.1, c=2.3, d=1, g=0)),
    "the options of a formula": ("own", *free(c0=1, c1=1, c2=0.2, c3=0.2, c4=0)),
}


def write_workspace(root: Path) -> None:
    rng = np.random.default_rng(0)
    hw = rng.uniform(120, 400, CASES)
    lengths = {"b": rng.uniform(500, 900, CASES), "t": rng.uniform(8, 25, CASES), "L": hw * rng.uniform(8, 18, CASES)}
    lengths |= {"hw": hw, "tw": hw / rng.uniform(15, 32, CASES), "bf": 0.4 * hw, "tf": hw / 16}
    cases = pd.DataFrame({f"{name} [mm]": values.round(1) for name, values in lengths.items()})
    cases = cases.assign(**{"specimen": cases.index, "stiffener": "tee", "ends": "continuous", "fy [MPa]": 315}, nu=0.3)
    cases["E [MPa]"] = 206_000
    beta = lengths["b"] / lengths["t"] * np.sqrt(315 / 206_000)
    error = (1 - 0.15 * np.exp(-(((beta - 2) / 0.8) ** 2))) * rng.lognormal(0, 0.04, CASES)
    cases["sigma_FE [MPa]"] = error * panelbench.assess(cases, [RULE], workspace=root)["sigma_pred_MPa"]
    for folder in (campaign := root / "raw/synthetic", root / "methods"):
        folder.mkdir(parents=True)
    (campaign / "campaign.toml").write_text('title = "For a benchmark"\nsynthetic = true\nkind = "numerical"\n')
    cases.to_csv(campaign / "specimens.csv", index=False)
    (root / "methods/own.py").write_text(OWN)
    (root / "params.yaml").write_text(
        f"methods: {{only: [{RULE}], files: [methods/own.py]}}\nstats: {{synthetic: true}}\n"
    )


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        write_workspace(Path(folder))
        for stage in ("ingest", "predict"):
            run_python(*PANELBENCH, "-C", folder, stage)
        used = {name: run_python(*PANELBENCH, "-C", folder, "fit", *line, "--numerical") for name, line in FITS.items()}
    met = [report_at_most(f"fit of {name}, CPU", usage.cpu_seconds, MOST_SECONDS, "s") for name, usage in used.items()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
