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
    """One line of `explain`, for the `steps` of a `Result`.

    Parameters
    ----------
    symbol : str
        The quantity's symbol.
    value : numpy.ndarray or float
        Its value for each panel.
    unit, equation, meaning : str, optional
        Its unit, the number of its equation in the source, and a few words.

    Examples
    --------
    >>> from panelbench import Step
    >>> Step("σE", 412.0, "MPa", "7.24", "Euler stress").equation
    '7.24'
    """

    symbol: str
    value: Array | Mask | float
    unit: str = ""
    equation: str = ""
    meaning: str = ""


class Remark(NamedTuple):
    """A text for the `reason` column of some panels, as a flag, refusal or note of a `Result`.

    Parameters
    ----------
    rows : numpy.ndarray of bool
        True for the panels that it is about.
    text : str
        What to say of them.

    Examples
    --------
    >>> import numpy as np
    >>> from panelbench import Remark
    >>> Remark(np.array([25.0, 80.0]) > 60, "hw/tw is above 60").rows.tolist()
    [False, True]
    """

    rows: Mask
    text: str


@dataclass(frozen=True, eq=False)
class Result:
    """A method's answer for a batch of panels. Give `strength`, `usage` or `factor`; NaN means no solution.

    The steps and remarks are read at the failure load.

    Parameters
    ----------
    strength : numpy.ndarray, optional
        The mean axial stress on the gross section, in MPa, that the panel carries beside the other loads. It must not
        depend on `loads.sigma`. Beside a `usage` it is the closed form, and spares the search where only the axial
        load grows.
    usage : numpy.ndarray, optional
        The left side of a check that fails at 1. It may be infinite.
    factor : numpy.ndarray, optional
        The load factor at failure, from a method that follows the load path itself.
    mode : Mode or numpy.ndarray of int, optional
        The governing failure mode.
    steps : sequence of Step, optional
        The lines of `explain`.
    flags, refusals, failures : sequence of Remark, optional
        They make a row `outside_validity`, `not_applicable` and `not_converged`, in that order.
    notes : sequence of Remark, optional
        What was assumed.
    own_rules : sequence of Remark, optional
        Each names, in a few words, a rule that the prediction rests on and that is not the source's.
    stronger_factor : numpy.ndarray, optional
        Where the direction of the bow is not known, `factor` is for the weaker one and this for the other. Elsewhere
        it is NaN.

    Examples
    --------
    >>> import numpy as np
    >>> from panelbench import Mode, Result
    >>> Result(strength=np.array([315.0, 355.0]), mode=Mode.YIELD).mode.label
    'yield'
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
    """A validity range of a method. A panel outside it is flagged, and NaN passes.

    Parameters
    ----------
    name : str
        The quantity, as the flag names it.
    value : callable
        Gives the quantity for `Panels`, which are in N, mm and MPa.
    low, high : float, optional
        The ends, which belong to the range.

    Examples
    --------
    >>> from panelbench import Range
    >>> print(Range("hw/tw", lambda p: p.hw / p.tw, high=60))
    hw/tw ≤ 60
    """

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
    """A setting of a method, for `options`, `--set` and `params.yaml`.

    Parameters
    ----------
    name : str
        Its key in the options that the method's function is given.
    default : float, bool or str
        Its usual value, which also sets its type.
    meaning : str
        A few words, with the unit if it has one.
    choices : tuple of str, optional
        The words that are allowed.
    limits : (float, float), optional
        The least and the largest number that is allowed.

    Examples
    --------
    >>> from panelbench import Option
    >>> Option("alpha", 0.34, "Imperfection factor", limits=(0.1, 0.8)).default
    0.34
    """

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


@dataclass(frozen=True, kw_only=True, repr=False)
class Method:
    """A design method: what it is, where it applies, and a pure function over arrays.

    The function sees only panels of the declared `stiffeners` that have every input in `needs`, and that carry no load
    other than axial stress and `loads`. An eccentricity, an end condition or damage that the method does not model is
    computed without, and flagged.

    Parameters
    ----------
    id, title, reference : str
        The name that commands take, the full name, and the source.
    calculate : callable, optional
        ``calculate(panels, loads, options)`` returns a `Result`, in N, mm and MPa. The engine searches for the failure
        load.
    trace : callable, optional
        In its place, ``trace(panels, path, options)`` follows the loads ``path.at(factor)`` itself.
    equations, description : str, optional
        The source's equation numbers, and what the method does.
    quantity : {"collapse", "onset"}
        Whether it predicts collapse, or the onset of plate buckling.
    evidence, evidence_detail : str, optional
        How the implementation was checked.
    stiffeners, ends : tuple of str, optional
        The profiles and end conditions that it is for. ``("none",)`` is a bare plate.
    needs : tuple of str, default ("L",)
        The inputs that it needs besides the section and the yield stresses.
    loads : tuple of str, optional
        Which it models of ``"M"``, ``"pressure"``, ``"sigma_y"``, ``"tau"``, ``"sigma_b"`` and ``"e"``.
    validity : tuple of Range, optional
        Outside these, a row is flagged.
    options : tuple of Option, optional
        Its settings.
    modes : tuple of Mode, optional
        The failure modes that it can predict.
    reverse_moment, damage : str, optional
        What becomes of a moment that compresses the stiffener; and how damage is modelled, if it is.
    code_check : bool, default False
        Report the usage at the test loads as `interaction_value`.
    ranked : bool, default True
        False keeps it out of rankings.
    for_design : bool, default True
        False, as for an elastic bound or the reproduction of a printed table, keeps it out of the verdicts and default
        views of the numerical cases.
    design_rule : bool, default False
        Whether a classification society or a standard prescribes it.
    whole_panel : bool, default False
        Whether it takes a panel with supported long edges as a whole.
    models_supports : bool, default False
        Whether it follows a web that yields in shear, and a support that the lateral load yields, to collapse. It is
        then spared the engine's flags for them.
    on_request : bool, default False
        Run only when named. It then gets all its panels at once, and shares them among the cores itself.
    file : Path, optional
        The user's file that declares it. The registry sets this.
    fitted : Fitted, optional
        The tests or cases of the workspace that its constants were fitted to.

    Examples
    --------
    >>> from panelbench import Method, Result
    >>> def squash(p, loads, options):
    ...     return Result(strength=p.fy_mean)
    >>> Method(id="squash", title="Yield of the gross section", reference="Statics", calculate=squash)
    <Method squash: Yield of the gross section>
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

    def __repr__(self) -> str:
        return f"<Method {self.id}: {self.title}>"
