"""The arguments that say how to read a user's table, defined once for every function that takes one."""

import inspect
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any, TypedDict, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

DOCUMENTATION = """\
mapping : mapping of str to str, optional
    The column that a header means, such as ``{"σy": "fy"}``. ``"keep"`` leaves it as a column of your own.
units : mapping of str to str, optional
    The unit that a column lacks, such as ``{"t": "mm"}``, or that of all ``lengths``, ``stresses``, ``forces`` or
    ``moments``.
sheet : str, optional
    The workbook's sheet with the table.
encoding : str, optional
    The code page of a text file, such as ``"cp1251"``.
decimal : {".", ","}, optional
    The decimal mark, where the numbers leave it open.
hidden : {"read", "skip"}, optional
    What to do with a workbook's hidden rows and columns."""


class Reading(TypedDict, total=False):
    """What a file does not say about itself."""

    mapping: Mapping[str, str] | None
    units: Mapping[str, str] | None
    sheet: str | None
    encoding: str | None
    decimal: str | None
    hidden: str | None


def reads_a_table(function: Function) -> Function:
    """Spell out `**reading: Unpack[Reading]` in the function's signature, for `help` and notebooks.

    A line `**reading` among the parameters of its docstring becomes their documentation.
    """
    signature = inspect.signature(function)
    own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in Reading.__annotations__.items()
    ]
    function.__signature__ = signature.replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
    function.__doc__ = re.sub(
        r"(?m)^( *)\*\*reading$", lambda line: textwrap.indent(DOCUMENTATION, line[1]), function.__doc__ or ""
    )
    return function
