"""Write the campaign in `synthetic-campaign/`. Every number in it is made up here; nothing was measured.

    python examples/make_synthetic_campaign.py [FOLDER]

The files imitate the layouts of several machines, and the constants below are what their reductions should find.
"""

import sys
from pathlib import Path

import numpy as np

B, SPACING, SPAN, HW, TW, BF, TF = 1200.0, 400.0, 1600.0, 110.0, 6.0, 50.0, 8.0
STIFFENERS = (200.0, 600.0, 1000.0)
E = 207_000.0
# Plate thickness [mm], peak load [kN], plate buckling load [kN], and the share of the load lost at once after the peak.
TESTS = {"SYN-1": (6.0, 2300.0, 1750.0, 0.0), "SYN-2": (7.0, 2850.0, 2400.0, 0.0), "SYN-3": (8.0, 3400.0, 3100.0, 0.4)}
# Bow towards the stiffener, and amplitudes of the plate's modes with one and with four half-waves [mm].
SHAPES = {"SYN-1": (1.2, 2.0, 0.8), "SYN-2": (-0.9, 1.5, 0.5)}
STEELS = {"plate": (340.0, 480.0), "web": (365.0, 500.0), "flange": (355.0, 490.0)}  # Yield and tensile stress [MPa].
ETA = 3.5
SEATING, STIFFNESS_RATIO = 0.15, 0.85

SETTINGS = """\
format = 1
title = "SYNTHETIC example: three invented panels"
laboratory = "None (synthetic)"
citation = "Made by examples/make_synthetic_campaign.py. These are not test results."
licence = "MIT"
rig = "None. Three tee stiffeners with pinned ends are imagined."
synthetic = true

[defaults]
ends = "pinned"
nu = 0.3

[surveys]
z_towards = "stiffener"
"""
SPECIMENS = "specimen,stiffener,n_stiffeners,B [mm],b [mm],L [mm],t [mm],hw [mm],tw [mm],bf [mm],tf [mm]\n" + "".join(
    f"{name},tee,3,{B:g},{SPACING:g},{SPAN:g},{t:g},{HW:g},{TW:g},{BF:g},{TF:g}\n" for name, (t, *_) in TESTS.items()
)
IMPERFECTIONS = "specimen,quantity,min [mm],max [mm]\nSYN-3,u1,-0.2,1.1\nSYN-3,u2,-1.4,1.9\nSYN-3,u3,0,0.6\n"
PREDICTIONS = (
    "specimen,method,P_pred [kN],mode\n"
    "SYN-1,Synthetic FE,2210,plate-induced\nSYN-2,Synthetic FE,2900,plate-induced\nSYN-3,Synthetic FE,3280,tripping\n"
)


def rows(columns: list[np.ndarray], digits: list[int], delimiter: str = ",", mark: str = ".") -> str:
    lines = (
        delimiter.join(f"{value:z.{places}f}".replace(".", mark) for value, places in zip(row, digits, strict=True))
        for row in zip(*columns, strict=True)
    )
    return "".join(f"{line}\n" for line in lines)


def compression_test(name: str, rng: np.random.Generator) -> list[np.ndarray]:
    """Time, load, shortening, deflection and two plate strains of a test with two holds of two minutes."""
    t, peak, buckling, sudden = TESTS[name]
    area = B * t + len(STIFFENERS) * (HW * TW + BF * TF)
    elastic = peak * 1e3 * SPAN / (STIFFNESS_RATIO * E * area)
    # The shortening in units of `elastic`: straight to 0.7, a parabola to the peak at 1.3, and then a fall.
    u = np.sort(np.concatenate([np.arange(-8, 220) / 100, np.full(40, 1.0), np.full(40, 1.24)]))
    falling = (1 - sudden * (u > 1.36)) / (1 + 0.5 * (u - 1.3) ** 2)
    share = np.select(
        [u < -0.04, u < 0.04, u < 0.7, u < 1.3], [0, (u + 0.04) ** 2 / 0.16, u, 1 - (1.3 - u) ** 2 / 1.2], falling
    )
    held = np.arange(len(u)) - np.searchsorted(u, u)
    load = peak * share * (1 - 0.02 * (1 - np.exp(-held / 8)))
    shortening = SEATING + elastic * np.maximum(u, -SEATING / elastic)
    deflection = 0.5 * np.maximum(u, 0) + 14 * np.maximum(u - 0.9, 0) ** 2
    membrane = -load * 1e9 / (E * area)
    bending = 1.2 * np.maximum(np.maximum.accumulate(load) - buckling, 0) + 900 * np.maximum(u - 1.3, 0)
    signals = [(load, 0.6), (shortening, 0.001), (deflection, 0.005), (membrane + bending, 1), (membrane - bending, 1)]
    return [3.0 * np.arange(len(u)), *(values + rng.normal(0, scatter, len(u)) for values, scatter in signals)]


def record_in_english(name: str, rng: np.random.Generator) -> str:
    """A preamble, a row of units, compression positive."""
    head = (
        f"Note,SYNTHETIC record; nothing was measured\nSpecimen,{name}\nRate,0.5,mm/min\n\n"
        "Time,Load,End shortening,Mid-span deflection,Plate strain top,Plate strain bottom\n"
        "(s),(kN),(mm),(mm),(microstrain),(microstrain)\n"
    )
    return head + rows(compression_test(name, rng), [0, 1, 3, 2, 0, 0])


def record_in_german(name: str, rng: np.random.Generator) -> str:
    """Tabs, decimal commas, compression negative, a set point, an absolute position, and two blocks."""
    time, load, shortening, deflection, top, bottom = compression_test(name, rng)
    columns = [time, -np.round(shortening, 2), -load, 85 - shortening, deflection, top, bottom]
    head = (
        "\nDatenerfassung\nZeit\tWeg Sollwert\tKraft\tWeg\tDurchbiegung\tDMS Blech oben\tDMS Blech unten\n"
        "s\tmm\tkN\tmm\tmm\tµm/m\tµm/m\n"
    )
    halves = ([column[part] for column in columns] for part in (slice(150), slice(150, None)))
    blocks = (head + rows(half, [0, 2, 1, 3, 2, 0, 0], "\t", ",") for half in halves)
    return f"Hinweis\tSYNTHETIC record; nothing was measured\nProbe\t{name}\n" + "".join(blocks)


def plate_shape(name: str, x: np.ndarray, y: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """z towards the stiffeners, on a surveying table that is not quite level."""
    bow, first, fourth = SHAPES[name]
    across = np.sin(np.pi * (y - STIFFENERS[0]) / SPACING)
    along, waves = np.sin(np.pi * x / SPAN), np.sin(4 * np.pi * x / SPAN)
    level = 25 + 0.001 * x - 0.002 * y
    return level + (bow + first * np.abs(across)) * along + fourth * waves * across + rng.normal(0, 0.02, x.shape)


def survey_as_points(name: str, rng: np.random.Generator) -> str:
    x, y = (axis.ravel() for axis in np.meshgrid(np.linspace(0, SPAN, 17), np.linspace(0, B, 13)))
    lines = [f"plate,{line}" for line in rows([x, y, plate_shape(name, x, y, rng)], [0, 0, 2]).splitlines()]
    x = np.linspace(0, SPAN, 9)
    for toe in STIFFENERS:
        for share in (0.2, 0.9):
            height = TESTS[name][0] / 2 + share * HW
            y = toe + 0.002 * height + (0.3 + 0.7 * share) * np.sin(np.pi * x / SPAN)
            z = plate_shape(name, x, np.full_like(x, toe), rng) + height
            lines += [f"web,{line}" for line in rows([x, y, z], [0, 2, 2]).splitlines()]
    return "SYNTHETIC survey; nothing was measured\npart,x [mm],y [mm],z [mm]\n" + "\n".join(lines) + "\n"


def survey_as_grid(name: str, rng: np.random.Generator) -> str:
    x, y = np.linspace(0, SPAN, 17), np.linspace(0, B, 13)
    z = plate_shape(name, *np.meshgrid(x, y, indexing="ij"), rng)
    head = "SYNTHETIC survey; nothing was measured\nx \\ y [mm]," + ",".join(f"{each:g}" for each in y) + "\n"
    return head + rows([x, *z.T], [0] + [2] * len(y))


def sectioning(name: str, rng: np.random.Generator) -> str:
    """Gauge lengths of strips across one spacing: blocks at yield beside the weld, and even compression elsewhere."""
    t = TESTS[name][0]
    lines = ["SYNTHETIC readings; nothing was measured", "part,position [mm],before [mm],after [mm]"]
    plate = np.arange(-28, 29) * 7 + 3.5
    zones = {"plate": (plate[:-1], np.abs(plate[:-1]) < ETA * t), "web": (np.arange(11) * 10 + 5.0, np.arange(11) < 1)}
    for part, (position, welded) in zones.items():
        fy = STEELS[part][0]
        stress = np.where(welded, -fy, fy * welded.sum() / (~welded).sum()) + rng.normal(0, 3, len(position))
        before = 100 + rng.normal(0, 0.05, len(position))
        lines += [
            f"{part},{line}" for line in rows([position, before, before * (1 + stress / E)], [1, 4, 4]).splitlines()
        ]
    return "\n".join(lines) + "\n"


def tensile_test(part: str, rng: np.random.Generator) -> str:
    """An upper yield point 3 % above the plateau, hardening, and necking."""
    fy, fu = STEELS[part]
    strain = np.concatenate([np.linspace(0, 0.004, 60, endpoint=False), np.linspace(0.004, 0.24, 90)])
    hardening = fy + (fu - fy) * (1 - ((0.18 - np.maximum(strain, 0.018)) / 0.162) ** 2)
    stress = np.where(E * strain < 1.03 * fy, E * strain, hardening) + rng.normal(0, 0.1, len(strain))
    head = "Note,SYNTHETIC coupon; nothing was measured\nArea,75,mm^2\n\nLoad,Strain\n(kN),(%)\n"
    return head + rows([stress * 75 / 1e3, 100 * strain], [3, 4])


def write_campaign(folder: Path) -> None:
    rng = np.random.default_rng(433)
    files = {
        "campaign.toml": SETTINGS,
        "specimens.csv": SPECIMENS,
        "imperfections.csv": IMPERFECTIONS,
        "outside_predictions.csv": PREDICTIONS,
        "records/SYN-1.csv": record_in_english("SYN-1", rng),
        "records/SYN-2.dat": record_in_german("SYN-2", rng),
        "records/SYN-3.csv": record_in_english("SYN-3", rng),
        "surveys/SYN-1.csv": survey_as_points("SYN-1", rng),
        "surveys/SYN-2.csv": survey_as_grid("SYN-2", rng),
        "stress_profiles/SYN-1.csv": sectioning("SYN-1", rng),
        **{f"coupons/all_{part}_1.csv": tensile_test(part, rng) for part in STEELS},
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write_campaign(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "synthetic-campaign")
