"""Built-in methods as a start for one's own."""

from collections.abc import Callable, Mapping

from panelbench.expressions.tokens import Unreadable
from panelbench.findings import UsageError
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels
from panelbench.methods.engine.amendment import Multiplier, amended
from panelbench.methods.engine.declaration import Fitted, Method, Option
from panelbench.methods.engine.formula import Formula
from panelbench.methods.engine.registry import built_in, select


def get_method(id: str) -> Method:
    """A built-in method, to `amend`, or to change with `dataclasses.replace`.

    Parameters
    ----------
    id : str
        Its id, as `list_methods` gives it.

    Returns
    -------
    Method
        Its declaration, with its function as `calculate` or `trace`.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.get_method("csa-s16").stiffeners
    ('tee', 'angle', 'flat')
    """
    return select({method.id: method for method in built_in()}, [id])[0]


def amend(
    method: str | Method,
    times: str | Callable[[Panels], Array],
    *,
    id: str,
    coefficients: Mapping[str, float] | None = None,
    fitted: Fitted | None = None,
) -> Method:
    """A method whose strength is that of another times a multiplier. All loads at failure grow by it together.

    Parameters
    ----------
    method : str or Method
        The method to amend, or the id of a built-in one.
    times : str or callable
        A formula as `fit` takes it, or a function of `Panels` (N, mm, MPa) that gives a number for each panel.
    id : str
        The id of the new method.
    coefficients : dict of str to float, optional
        Names in the formula, with their values. They become options of the new method.
    fitted : Fitted, optional
        What the multiplier was fitted to, if it was.

    Returns
    -------
    Method
        For the list `METHODS` in a file of your own methods, or for `fit`.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.amend("iacs-s35", "1 - a * (beta < 2.6)", id="s35-stocky", coefficients={"a": 0.1}).id
    's35-stocky'
    """
    base, values = get_method(method) if isinstance(method, str) else method, dict(coefficients or {})
    if taken := values.keys() & {option.name for option in base.options}:
        raise UsageError(f"{min(taken)} is an option of {base.id} already. Give the coefficient another name.")
    if callable(times):
        multiplier = Multiplier(lambda columns, options: times(columns.p))
    else:
        try:
            multiplier = Multiplier.of(Formula(times, tuple(values)))
        except Unreadable as problem:
            raise UsageError(f"times: {problem}") from None
    return amended(
        base,
        multiplier,
        [Option(name, float(value), "Coefficient of the multiplier") for name, value in values.items()],
        id=id,
        title=f"{base.title}, amended",
        description=f"{base.id} times {multiplier.text or 'a function of the panel'}.",
        fitted=fitted or base.fitted,
    )
