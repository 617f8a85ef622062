"""The method `shell-fe`: convergence, an independent model's peaks, CPU time, and the shipped campaigns.

    python benchmarks/finite_elements.py [convergence] [wide] [reference] [stored]

It needs CalculiX, and takes about an hour of CPU time in all. Nothing is read from the cache.
"""

import resource
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import report, report_at_most

from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of
from panelbench.conversion import to_panels
from panelbench.fe.case import Case, cases_from
from panelbench.fe.layout import Shape, plausible_shapes
from panelbench.fe.search import Search
from panelbench.method_runs.design.loading import AXIAL, path_of
from panelbench.methods.engine.prediction import cases_of

RAW = Path(__file__).parents[1] / "raw"
SECONDS = 3600
# Peaks in kN of a CalculiX model that was built apart from this one, with the weaker bow and with the other.
# Its run of SSP2 stalled, so that specimen is left out.
TESTS = {
    "SP-A1": (971, 1032), "SP-A2": (733, 742), "SP-A3": (541, 580), "SP-B1": (1279, 1312), "SP-B2": (1034, 1068),
    "SP-B3": (539, 547), "SP-C1": (672, 810), "SP-C2": (1037, 1181), "SP1.2": (1639, 1721), "SSP1": (2078, 2141),
    "SSP3": (1011, 1079), "SSP4": (1700, 1779),
}  # fmt: skip
# The same model's continuous panels, with five half-waves: b = 800, fy = 315, w0 = b/200, no residual stress.
CONTINUOUS = pd.DataFrame(
    [
        ("FE-T1", "tee", 15, 2400, 235, 10, 90, 15, 3840),
        ("FE-T2", "tee", 10, 2400, 138, 9, 90, 12, 2018),
        ("FE-T3", "tee", 20, 4000, 138, 9, 90, 12, 2775),
        ("FE-F1", "flat", 13, 2400, 150, 17, np.nan, np.nan, 2681),
        ("FE-F2", "flat", 18, 2400, 250, 14, np.nan, np.nan, 4443),
        ("FE-A1", "angle", 15, 2400, 235, 10, 90, 15, 3843),
    ],
    columns=["specimen", "stiffener", "t", "L", "hw", "tw", "bf", "tf", "P_test"],
).assign(ends="continuous", b=800, fy_plate=315, fy_web=315, fy_flange=315, w0_mode=4, sigma_r=0, sigma_r_web=0)
# One of each kind among the shipped cases, chosen for a short run.
STORED = ("U001", "U030", "U045", "U060", "P006", "P082", "P134", "S005")
# The smallest wide model under each load, among those that its shortest half-wave governs.
WIDE = {"P187": "sigma_y", "P202": "tau"}


def specimens_of(*names: str) -> pd.DataFrame:
    return tables_of([read_campaign(RAW / name) for name in names])["specimens"]


def by_name(table: pd.DataFrame) -> dict[str, Case]:
    cases = cases_of(table)
    return dict(zip(table["specimen"], cases_from(cases.panels, cases.path), strict=True))


def shipped() -> tuple[pd.DataFrame, dict[str, Case]]:
    """The numerical cases, along the paths that they were analysed on."""
    table = specimens_of("fe-panels", "fe-plates", "fe-ships")
    together = (table["load_path"] == "proportional") & (table["stiffener"] == "none")
    table[AXIAL], p = table["sigma_test"].where(together), to_panels(table)
    return table.set_index("specimen"), dict(zip(table["specimen"], cases_from(p, path_of(table, p)), strict=True))


def peak(case: Case, shape: Shape) -> tuple[float, float]:
    """The load factor of one shape, and the solver's CPU seconds."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    trial = Search(case, SECONDS).settled(shape)
    return trial.path.highest if trial.collapsed else np.nan, sum(
        resource.getrusage(resource.RUSAGE_CHILDREN)[:2]
    ) - before


def within(what: str, ratio: float, limit: float) -> bool:
    return report(what, f"{100 * (ratio - 1):+.2f} %", f"± {limit:g} %", abs(ratio - 1) <= limit / 100)


def convergence() -> list[bool]:
    table, numerical = shipped()
    models = [("SP-C1", by_name(specimens_of("ssc-433"))["SP-C1"], Shape(5))]
    models += [
        (name, numerical[name], Shape(int(table["half_waves"][name]))) for name in ("P082", "P134", "U045", "U064")
    ]
    met = []
    for name, case, shape in models:
        usual = peak(case, shape)[0]
        met.append(
            within(
                f"{name}: against 1.6 times the elements each way",
                usual / peak(replace(case, refinement=1.61), shape)[0],
                1,
            )
        )
        met.append(
            within(f"{name}: against increments of a third", usual / peak(replace(case, step=1 / 3), shape)[0], 1)
        )
    return met


def wide() -> list[bool]:
    """A model of several stiffeners has fewer elements across each bay than the others."""
    numerical, met = shipped()[1], []
    for name, load in WIDE.items():
        case = numerical[name]
        shape = plausible_shapes(case)[0]
        ratio = peak(case, shape)[0] / peak(replace(case, refinement=1.5), shape)[0]
        met.append(within(f"{name}, under {load}: against 1.5 times the elements each way", ratio, 1))
    return met


def reference() -> list[bool]:
    """The tests' peaks are the stored ones, which the test suite holds to the present models."""
    stored = pd.concat(pd.read_csv(file) for file in RAW.glob("*/shell-fe.csv")).set_index("specimen")
    ratios = stored.loc[list(TESTS), ["P_pred_kN [kN]", "P_stronger_bow_kN [kN]"]] / np.array(list(TESTS.values()))
    met = [
        within(f"{name}, {way} bow", ratio, 3)
        for name, row in ratios.iterrows()
        for way, ratio in zip(("weaker", "other"), row, strict=True)
    ]
    seconds = {}
    for name, case in by_name(CONTINUOUS).items():
        factor, seconds[name] = peak(case, Shape(5))
        met.append(within(f"{name}, five half-waves ({seconds[name]:.0f} s)", factor, 3))
    tests = by_name(specimens_of("ssc-433"))
    axial = [peak(tests[name], Shape(5))[1] for name in ("SP-A1", "SP-C1", "SP-C2")]
    return [*met, report_at_most("One analysis of a test under axial load, CPU", max(axial), 20, "s")]


def stored() -> list[bool]:
    table, numerical = shipped()
    met = []
    for name in STORED:
        case = numerical[name]
        factor = Search(case, SECONDS).weakest().trial.path.highest
        ratio = factor if case.bare else factor * case.growing.sigma / table["sigma_test"][name]
        met.append(within(f"{name}: recomputed against stored", ratio, 0.2))
    for campaign, collapsed in table.groupby("campaign")["collapsed"]:
        share = 100 * collapsed.eq("yes").mean()
        met.append(
            report(f"{campaign}: passed their peak", f"{share:.1f} % of {len(collapsed)}", "≥ 95 %", share >= 95)
        )
    return met


if __name__ == "__main__":
    parts = {part.__name__: part for part in (convergence, wide, reference, stored)}
    sys.exit(not all([met for name in sys.argv[1:] or parts for met in parts[name]()]))  # noqa: C419
