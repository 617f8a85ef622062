"""A method whose strength is multiplied by a formula. All loads at failure grow by it together, as under a factor."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import LoadPath, Loads, Panels, per_panels
from panelbench.methods.engine import search
from panelbench.methods.engine.declaration import Method, Option, Options, Remark, Result, Step
from panelbench.methods.engine.formula import Formula, PanelColumns
from panelbench.methods.engine.ledger import Deferred

# Where loads are held, a multiplier that reads the loads is found by repeating the solution until it settles.
MOST_PASSES, SETTLED = 30, 1e-6
# An amended rule is neither the rule, nor checked as that was.
NOT_INHERITED = {"design_rule": False, "evidence": "checked by limit cases only", "evidence_detail": "", "file": None}
MEANING = "the steps above are for the loads over this multiplier"


class Multiplier(NamedTuple):
    """`values` is given the loads at which the unamended method fails, if it `reads_loads`."""

    values: Callable[[PanelColumns, Options], Array]
    text: str = ""
    reads_loads: bool = False

    @classmethod
    def of(cls, formula: Formula) -> "Multiplier":
        return cls(formula.values, formula.text, formula.reads_loads)


def amended(
    base: Method,
    multiplier: Multiplier | None,
    coefficients: Sequence[Option] = (),
    flags: Callable[[PanelColumns], Sequence[Remark]] = lambda columns: (),
    **declared: Any,
) -> Method:
    """`base` times the multiplier, with its `coefficients` as further options, and with the fields `declared` changed.

    `flags` are added to those of `base`, and see the same loads as the multiplier.
    """
    amendment = _Amendment(base, multiplier, flags)
    closed = base.calculate is not None and not (multiplier and multiplier.reads_loads)
    functions = {"calculate": amendment.calculate if closed else None, "trace": None if closed else amendment.trace}
    return replace(base, **{**functions, **NOT_INHERITED, "options": (*base.options, *coefficients), **declared})


def divided(loads: Loads, by: Array) -> Loads:
    return Loads(*(getattr(loads, field.name) / by for field in fields(Loads)))


def is_usable(k: Array) -> Any:
    return np.isfinite(k) & (k > 0)


class _Amendment:
    def __init__(
        self, base: Method, multiplier: Multiplier | None, flags: Callable[[PanelColumns], Sequence[Remark]]
    ) -> None:
        self.base, self.multiplier, self.flags = base, multiplier, flags

    def calculate(self, p: Panels, loads: Loads, options: Options) -> Result:
        assert self.base.calculate is not None
        k = _of_panels(p, self, tuple(options.items()))
        reduced = divided(loads, _or_one(k))
        result = self.base.calculate(p, reduced, self._own(options))
        strength = None if result.strength is None else result.strength * _or_one(k)
        return self._with_remarks(replace(result, strength=strength), k, PanelColumns(p, reduced))

    def trace(self, p: Panels, path: LoadPath, options: Options) -> Result:
        """held + f × growing = k (held/k + f/k × growing), so the base method is solved with the held loads over k."""
        reads_loads = self.multiplier is not None and self.multiplier.reads_loads
        k = np.ones(len(p)) if reads_loads else self.values(PanelColumns(p), options)
        holds = np.any([getattr(path.held, field.name) for field in fields(Loads)], axis=0)
        for _ in range(MOST_PASSES):
            reduced = LoadPath(divided(path.held, _or_one(k)), path.growing)
            result = self._solve(p, reduced, self._own(options))
            factor = np.broadcast_to(np.asarray(result.factor, dtype=float), len(p))
            columns, earlier = PanelColumns(p, reduced.at(factor)), k
            k = np.where(factor > 0, self.values(columns, options), earlier)
            if not (moving := holds & is_usable(k) & (np.abs(k / earlier - 1) > SETTLED)).any():
                break
        result = replace(
            result,
            factor=factor * _or_one(k),
            stronger_factor=None if result.stronger_factor is None else result.stronger_factor * _or_one(k),
            failures=[*result.failures, Remark(moving, "the multiplier did not settle beside the held loads")],
        )
        return self._with_remarks(result, k, columns)

    def values(self, columns: PanelColumns, options: Options) -> Array:
        values = self.multiplier.values(columns, options) if self.multiplier else 1.0
        return np.broadcast_to(np.asarray(values, dtype=float), len(columns.p))

    def _own(self, options: Options) -> Options:
        return {option.name: options[option.name] for option in self.base.options}

    def _solve(self, p: Panels, path: LoadPath, options: Options) -> Result:
        if (calculate := self.base.calculate) is not None:
            return search.solve(lambda panels, loads: calculate(panels, loads, options), p, path)
        assert self.base.trace is not None
        return self.base.trace(p, path, options)

    def _with_remarks(self, result: Result, k: Array, columns: PanelColumns) -> Result:
        step = (
            [Step("k", k, "", "", ": ".join(filter(None, [MEANING, self.multiplier.text])))] if self.multiplier else []
        )
        return replace(
            result,
            steps=Deferred(lambda: [*result.steps, *step]),
            flags=Deferred(lambda: [*result.flags, *self.flags(columns)]),
            refusals=Deferred(lambda: [*result.refusals, Remark(np.isnan(k), "the multiplier has no value")]),
            failures=Deferred(
                lambda: [*result.failures, Remark(~is_usable(k), "the multiplier is not a positive number")]
            ),
        )


@per_panels
def _of_panels(p: Panels, amendment: _Amendment, options: tuple[tuple[str, Any], ...]) -> Array:
    return amendment.values(PanelColumns(p), dict(options))


def _or_one(k: Array) -> Array:
    """A row without a usable multiplier is solved all the same, and then refused."""
    return np.where(is_usable(k), k, 1.0)
