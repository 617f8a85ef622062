"""Do the intervals and the recommended factor hold their levels when laboratories differ? All data are simulated.

    python benchmarks/statistics_coverage.py [RUNS]

A quarter of the variance lies between laboratories, and the rest equally in designs and specimens. For each sample the
chance is known that a new laboratory's panel falls below the design value; its mean should be at most Φ(−3.04).
"""

import sys

import numpy as np
from measuring import report
from scipy import special

from panelbench.stats.intervals import intervals
from panelbench.stats.laboratories import Sample, fit_laboratories
from panelbench.stats.settings import LaboratorySettings, StatsSettings

MU, INDEX, LEAST_COVERED = 0.1, 3.04, 0.92
# For each laboratory, the number of specimens of each of its designs.
PUBLISHED = [[4, 3, 1, 1], [1, 1, 1, 1]]
# The layout, the whole scatter, and the scatter within the third laboratory over that of the others.
CASES = {
    "published tests": (PUBLISHED, 0.12, 1.0),
    "published tests, scatter 0.2": (PUBLISHED, 0.2, 1.0),
    "with 200 of one laboratory": ([*PUBLISHED, [1] * 200], 0.12, 1.0),
    "with 200, scatter 0.2": ([*PUBLISHED, [1] * 200], 0.2, 1.0),
    "with 200 that scatter a third": ([*PUBLISHED, [1] * 200], 0.12, 1 / 3),
    "12 laboratories of 10": ([[2] * 5] * 12, 0.12, 1.0),
}
# The scatter of test / FE and of FE / predicted.
STEPS = (0.09, 0.08)


def draw(rng: np.random.Generator, layout: list[list[int]], sigma: float, third: float = 1.0) -> Sample:
    sizes = [size for laboratory in layout for size in laboratory]
    designs = np.repeat(range(len(sizes)), sizes)
    labs = np.repeat(range(len(layout)), [sum(laboratory) for laboratory in layout])
    within = 0.375**0.5 * (rng.normal(size=len(sizes))[designs] + rng.normal(size=len(labs)))
    between = 0.5 * rng.normal(size=len(layout))[labs]
    return Sample(MU + sigma * (between + within * np.where(labs == 2, third, 1.0)), designs, labs)


def report_below(what: str, chances: list[float]) -> bool:
    """Met unless the mean exceeds the claim by over two standard errors of the simulation."""
    mean, error, claim = np.mean(chances), np.std(chances) / len(chances) ** 0.5, special.ndtr(-INDEX)
    return report(what, f"{mean:.3%} ± {error:.3%}", f"≤ {claim:.3%}", bool(mean - 2 * error <= claim))


def one_step(rng: np.random.Generator, runs: int, name: str) -> bool:
    layout, sigma, third = CASES[name]
    truths = {
        "mean": np.exp(MU + sigma**2 / 2),
        "cov": np.sqrt(np.expm1(sigma**2)),
        "share_unsafe": special.ndtr(-MU / sigma),
    }
    covered, below = [], []
    for _ in range(runs):
        sample = draw(rng, layout, sigma, third)
        model, ratios = fit_laboratories(sample, LaboratorySettings()), np.exp(sample.logs)
        found = intervals(ratios, sample.designs, np.mean(ratios < 1), StatsSettings(resamples=500), model)
        covered.append([found[f"{key}_low"] < truth < found[f"{key}_high"] for key, truth in truths.items()])
        below.append(special.ndtr((model.predictive.at([-INDEX])[0] - MU) / sigma))
    shares = np.mean(covered, axis=0)
    print(name)
    figure = ", ".join(f"{share:.1%}" for share in shares)
    met = report("  covered: mean, COV, share unsafe", figure, f"≥ {LEAST_COVERED:.0%}", shares.min() >= LEAST_COVERED)
    return report_below("  below the design value", below) and met


def two_steps(rng: np.random.Generator, runs: int, cases: int) -> bool:
    below = []
    for _ in range(runs):
        first = fit_laboratories(draw(rng, PUBLISHED, STEPS[0]), LaboratorySettings())
        second = fit_laboratories(Sample(rng.normal(0, STEPS[1], cases), np.arange(cases), np.zeros(cases, int)), None)
        below.append(special.ndtr(((first.predictive + second.predictive).at([-INDEX])[0] - MU) / np.hypot(*STEPS)))
    return report_below(f"two steps, {cases} cases: below the design value", below)


def main() -> int:
    rng, runs = np.random.default_rng(0), int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    met = [*(one_step(rng, runs, name) for name in CASES), *(two_steps(rng, runs // 4, cases) for cases in (20, 2000))]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
