"""A stiffener and its plating to scale, as rectangles for an SVG."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

WIDTH, MOST_HEIGHT, MARGIN = 480.0, 170.0, 26.0


@dataclass(frozen=True)
class Drawing:
    """In SVG units, with the plate on top: each part as (x, y, width, height), and each label as (x, y, text)."""

    width: float
    height: float
    parts: list[tuple[float, ...]]
    labels: list[tuple[float, float, str]]
    centroid: tuple[float, float]


def section_drawings(sections: pd.DataFrame) -> Iterator[Drawing]:
    """One for each row. `offset` is that of the flange's middle from the web, and `centroid` lies below the top."""
    return map(
        _drawing, *(sections[name].tolist() for name in ("b", "t", "hw", "tw", "bf", "tf", "offset", "centroid"))
    )


def _drawing(b: float, t: float, hw: float, tw: float, bf: float, tf: float, offset: float, centroid: float) -> Drawing:
    scale = min((WIDTH - 2 * MARGIN) / max(b, 2 * bf), MOST_HEIGHT / (t + hw + tf))

    def at(across: float, down: float) -> tuple[float, float]:
        return round(WIDTH / 2 + across * scale, 2), round(MARGIN + down * scale, 2)

    flange = offset - bf / 2
    corners = [(-b / 2, 0.0, b, t), (-tw / 2, t, tw, hw), (flange, t + hw, bf, tf)]
    labels = [
        (*at(tw / 2, -8 / scale), f"plate {b:.4g} × {t:.4g}" * (b > 0)),
        (*at(tw / 2 + 12 / scale, t + 0.6 * hw), f"web {hw:.4g} × {tw:.4g}" * (hw > 0)),
        (*at(flange + bf + 8 / scale, t + hw + tf + 6 / scale), f"flange {bf:.4g} × {tf:.4g}" * (bf > 0)),
    ]
    return Drawing(
        WIDTH,
        round(2 * MARGIN + (t + hw + tf) * scale),
        [(*at(x, y), round(w * scale, 2), round(h * scale, 2)) for x, y, w, h in corners if w * h > 0],
        [label for label in labels if label[2]],
        at(0.0, centroid),
    )
