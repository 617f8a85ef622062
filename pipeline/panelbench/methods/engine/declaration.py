"""What a method declares, and what its function returns."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import LoadPath, Loads, Panels

Options = Mapping[str, Any]
Evidence = Literal["reproduces published values", "agrees with another program", "checked by limit cases only"]

STIFFENED = ("tee", "angle", "flat")
PLATES = ("none",)
ANY_ENDS = ("pinned", "continuous", "sniped", "clamped")


class Step(NamedTuple):
    """One line of `explain`."""

    symbol: str
    value: Array | Mask | float
    unit: str = ""
    equation: str = ""
    meaning: str = ""


class Remark(NamedTuple):
    """Text for the `reason` column of the panels where `rows` is true."""

    rows: Mask
    text: str


@dataclass(frozen=True, eq=False)
class Result:
    """A method's answer for a batch of panels. Give one of the first three.

    `strength` is the mean axial stress on the gross section (MPa) that the panel carries beside the other loads; it
    must not depend on `loads.sigma`. `usage` is the left side of a check that fails at 1, and may be infinite.
    `factor` is the load factor at failure, from a method that follows the load path itself. NaN means no solution.
    A `strength` beside a `usage` is its closed form, and spares the search where only the axial load grows.

    `flags` make a row `outside_validity`, `refusals` make it `not_applicable`, `failures` make it `not_converged`, and
    `notes` say what was assumed. `own_rules` name, in a few words, a rule that the prediction rests on and that is not
    the source's. All are read at the failure load.

    Where the direction of the bow is not known, `factor` is for the weaker one and `stronger_factor` for the other.
    Elsewhere that is NaN.
    """

    strength: Array | None = None
    usage: Array | None = None
    factor: Array | None = None
    mode: Mode | NDArray[np.integer] = Mode.UNSTATED
    steps: Sequence[Step] = ()
    flags: Sequence[Remark] = ()
    refusals: Sequence[Remark] = ()
    notes: Sequence[Remark] = ()
    failures: Sequence[Remark] = ()
    own_rules: Sequence[Remark] = ()
    stronger_factor: Array | None = None


@dataclass(frozen=True)
class Range:
    """A validity range of a quantity of the panel. NaN passes."""

    name: str
    value: Callable[[Panels], Array]
    low: float = -np.inf
    high: float = np.inf

    def __str__(self) -> str:
        low = f"{self.low:g} ≤ " if np.isfinite(self.low) else ""
        high = f" ≤ {self.high:g}" if np.isfinite(self.high) else ""
        return f"{low}{self.name}{high}"


@dataclass(frozen=True)
class Option:
    """A setting of a method, for `--set` and `params.yaml`. It has the type of its default."""

    name: str
    default: float | bool | str
    meaning: str
    choices: tuple[str, ...] = ()
    limits: tuple[float, float] = (-np.inf, np.inf)


GAMMA_M = Option("gamma_m", 1.0, "Material factor", limits=(0.5, 5.0))


@dataclass(frozen=True, eq=False)
class Fitted:
    """What a method's constants were fitted to. Its ranks and factor then come from held-out predictions only.

    Parameters
    ----------
    to : collection of str
        The data of the fit, each as ``"campaign"`` or as ``"campaign/specimen"``.
    held_out : sequence of (collection of str, dict), optional
        Groups of those data, each with the values that the method's options take when it is fitted without the group.
        Data that are in no group are left out of every statistic of the method.
    options : dict, optional
        Values of options that the fit rests on. A setting for all methods in `params.yaml` does not change them.

    Examples
    --------
    >>> from panelbench import Fitted
    >>> Fitted(["ssc-399", "ssc-433"], held_out=[(["ssc-399"], {"a": 0.21}), (["ssc-433"], {"a": 0.18})]).to
    ['ssc-399', 'ssc-433']
    """

    to: Collection[str]
    held_out: Sequence[tuple[Collection[str], Mapping[str, float]]] = ()
    options: Mapping[str, float | bool | str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.to or any(isinstance(names, str) for names in (self.to, *(group for group, _ in self.held_out))):
            raise ValueError("Fitted takes lists of campaigns or specimens, such as ['ssc-399', 'ssc-433/SP-A1'].")


@dataclass(frozen=True, kw_only=True)
class Method:
    """A design method: what it is, where it applies, and a pure function over arrays.

    Give `calculate`, and the engine searches for the failure load; or `trace`, which follows a load path itself.
    The function sees only panels of the declared `stiffeners` that have every input in `needs` besides their section
    and yield stresses, and that carry no load other than axial stress and `loads`. An eccentricity (`"e"` in `loads`),
    an end condition or damage that the method does not model is computed without, and flagged.

    `reverse_moment` says what becomes of a moment that compresses the stiffener, and `damage` how damage is modelled,
    if it is. With `code_check`, the usage at the test loads is reported as `interaction_value`. A `whole_panel` method
    takes a panel with supported long edges as a whole. A method that is not `ranked` stays out of rankings, and one
    that is `on_request` runs only when it is named: it gets all its panels at once, and shares them among the cores
    itself. One that is not `for_design`, such as an elastic bound or the reproduction of a printed table, stays out of
    the verdicts and default views of the numerical cases. The registry sets `file` to a user's file that declares it.

    The engine flags a web that yields in shear and a support that the lateral load has nearly yielded. A method that
    follows both to collapse, and so `models_supports`, is spared those flags.

    A `design_rule` is one that a classification society or a standard prescribes.
    A method whose constants were fitted to tests or cases of the workspace says so in `fitted`.
    """

    id: str
    title: str
    reference: str
    calculate: Callable[[Panels, Loads, Options], Result] | None = None
    trace: Callable[[Panels, LoadPath, Options], Result] | None = None
    equations: str = ""
    description: str = ""
    quantity: Literal["collapse", "onset"] = "collapse"
    evidence: Evidence = "checked by limit cases only"
    evidence_detail: str = ""
    stiffeners: tuple[str, ...] = STIFFENED
    needs: tuple[str, ...] = ("L",)
    loads: tuple[str, ...] = ()
    ends: tuple[str, ...] = ("pinned", "continuous", "sniped")
    validity: tuple[Range, ...] = ()
    options: tuple[Option, ...] = ()
    modes: tuple[Mode, ...] = ()
    reverse_moment: str = "Not applicable: the method has no term for a moment."
    damage: str = ""
    code_check: bool = False
    ranked: bool = True
    for_design: bool = True
    design_rule: bool = False
    whole_panel: bool = False
    models_supports: bool = False
    on_request: bool = False
    file: Path | None = None
    fitted: Fitted | None = None

    def __post_init__(self) -> None:
        if (self.calculate is None) == (self.trace is None):
            raise ValueError(f"Method {self.id!r} needs either `calculate` or `trace`.")
        refitted = {name for _, values in self.fitted.held_out for name in values} if self.fitted else set()
        if unknown := refitted - {option.name for option in self.options}:
            raise ValueError(f"Method {self.id!r} has held-out values of {min(unknown)}, which is none of its options.")
