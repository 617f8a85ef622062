"""The options that say how to read a user's file, defined once for every command that takes one."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from panelbench.cli.output import pairs

Command = Callable[..., None]

# Those that take KEY=VALUE, and may be repeated.
REPEATED = ("mapping", "units")
# Under the names of the arguments of the API: the flag, the form of its value, and its help.
OPTIONS = {
    "mapping": ("--map", "HEADER=COLUMN", 'What a header means: "σy=fy". HEADER=keep leaves it aside.'),
    "units": ("--unit", "COLUMN=UNIT", "A missing unit: t=mm, or lengths=in, stresses=ksi, forces=kip."),
    "sheet": ("--sheet", "NAME", "The workbook's sheet, or the TDMS group, to read."),
    "encoding": ("--encoding", "NAME", "The code page of a text file, such as cp1251."),
    "decimal": ("--decimal", ".|,", "The decimal mark, where 1,234 is ambiguous."),
    "hidden": ("--hidden", "read|skip", "What to do with a workbook's hidden rows and columns."),
}


def reader_options(*, without: tuple[str, ...] = ()) -> Callable[[Command], Command]:
    """Give a command the `OPTIONS` in place of its `**reading`, which gets those that the user gave."""

    def with_options(command: Command) -> Command:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            given = {name: value for name in OPTIONS if (value := arguments.pop(name, None))}
            command(
                **arguments, **given | {name: pairs(given[name], OPTIONS[name][0]) for name in given.keys() & REPEATED}
            )

        signature = inspect.signature(command, eval_str=True)
        own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
        shared = [_parameter(name) for name in OPTIONS if name not in without]
        run.__signature__ = signature.replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in (*own, *shared)}
        return run

    return with_options


def _parameter(name: str) -> inspect.Parameter:
    flag, form, meaning = OPTIONS[name]
    kind: Any = list[str] | None if name in REPEATED else str | None
    annotation = Annotated[kind, typer.Option(flag, metavar=form, help=meaning)]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def flags_of(reading: dict[str, Any]) -> str:
    """The flags that were given, for a message."""
    return ", ".join(OPTIONS[name][0] for name in reading)
