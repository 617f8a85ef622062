"""The sizes of the panel that a survey belongs to."""

import math
from dataclasses import dataclass, replace

import numpy as np

from panelbench.findings import Finding
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels


@dataclass(frozen=True)
class Outline:
    """In mm; NaN for what is not known. `a` is the plate's length, and an unstiffened plate has a `count` of zero."""

    a: float = math.nan
    b: float = math.nan
    B: float = math.nan
    count: float = math.nan
    t: float = math.nan
    hw: float = math.nan

    @classmethod
    def of(cls, panel: Panels) -> "Outline":
        sizes = (panel.L_plate[0], panel.b[0], panel.B[0], panel.n_stiffeners[0], panel.t[0], panel.hw[0])
        outline = cls(*(float(size) if 0 < size < math.inf else math.nan for size in sizes))
        return replace(outline, count=0) if panel.stiffener[0] == "none" else outline

    def holds(self, length: float, width: float) -> bool:
        """Whether a survey of this size can be of one span of the panel."""
        return not (length < 0.6 * self.a or length > 1.15 * self.a or width > 1.5 * self.B + self.b)

    def misfit(self, length: float, width: float) -> float:
        """How unlike the panel's the sizes are, as far as those are known."""
        return float(np.nansum(np.abs(np.log([max(length, 1e-9) / self.a, max(width, 1e-9) / self.B]))))

    def lines_about(self, middle: float) -> Array:
        """The y of the stiffeners, or of an unstiffened plate's edges."""
        count = int(self.count) or 2
        return middle + self.b * (np.arange(count) - (count - 1) / 2)

    def completed(self, length: float, width: float, lines: Array, name: str, findings: list[Finding]) -> "Outline":
        """With the survey's own size and its stiffeners' `lines`, if it has any, for what is not known."""
        whole = self.B if self.B > 0 else width
        between = float(np.median(np.diff(lines))) if len(lines) > 1 else math.nan
        b = next((size for size in (self.b, between) if size > 0), math.nan)
        count = self.count if self.count >= 0 else len(lines) or (max(round(whole / b), 1) if b > 0 else 1)
        b = b if b > 0 else whole / max(count, 1)
        if math.isnan(self.count + self.b) and count and not len(lines) and width > 0:
            message = f"Assumed: {count:g} stiffener(s), each with {b:.4g} mm of plating, evenly about the middle."
            findings.append(Finding("warning", message, "Give `--stiffeners` and `--spacing`.", name))
        return replace(self, a=self.a if self.a > 0 else length, b=b, B=whole, count=count)
