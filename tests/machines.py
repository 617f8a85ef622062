"""Synthetic signals whose answers are known in closed form, and files in the layouts of testing machines."""

import numpy as np

PEAK, AT_PEAK, STIFFNESS = 1000.0, 5.0, 250.0  # kN, mm, kN/mm
ENERGY_TO_PEAK = 750 * 3 / 2 + 750 * 2 + 2 / 3 * 250 * 2  # kN·mm: a triangle, a rectangle and a parabola


def load_at(shortening):
    """Straight to 750 kN at 3 mm, a parabola to the peak, and then a fall of 80 kN/mm."""
    s = np.asarray(shortening)
    return np.select([s < 3, s < 5], [STIFFNESS * np.maximum(s, 0), PEAK - 62.5 * (5 - s) ** 2], PEAK - 80 * (s - 5))


def compression(points=201):
    """Time, load and shortening to 10 mm."""
    shortening = np.linspace(0, 10, points)
    return 60 * shortening, load_at(shortening), shortening


def lines(*columns, delimiter=",", mark=".", form="{:.5f}", end="\n"):
    def cell(value):
        return value if isinstance(value, str) else "" if np.isnan(value) else form.format(value).replace(".", mark)

    return "".join(delimiter.join(map(cell, row)) + end for row in zip(*columns, strict=True))


def plain_record(points=201):
    return "Time [s],Load [kN],Shortening [mm]\n" + lines(*compression(points))


def mild_steel(strain):
    """E = 200 GPa, ReH = 380 MPa, a plateau at 360 MPa to 2 %, and Rm = 500 MPa at 18 %."""
    hardening = 500 - 140 * ((0.18 - np.maximum(strain, 0.02)) / 0.16) ** 2
    return np.where(strain < 0.001905, 200_000 * strain, hardening)


def tension():
    strain = np.concatenate([np.arange(400) * 1e-5, np.linspace(0.004, 0.24, 473)])
    return strain, mild_steel(strain)


def written(folder, text, name="record.csv", encoding="utf-8"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return path
