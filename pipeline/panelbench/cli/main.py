"""The `panelbench` command. Exit status: 0 done, 1 bad data, 2 bad usage."""

import atexit
import functools
import gc
import importlib
import io
import logging
import os
import pkgutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from panelbench.cli import commands
from panelbench.cli.help import ByTask
from panelbench.cli.output import plot_kind
from panelbench.findings import DataError, UsageError, log
from panelbench.stages.destinations import check_destinations, file_error
from panelbench.version import __version__

# The parameters by which a command names a file to write.
WRITTEN = ("output", "plot")

app = typer.Typer(
    help="Judge design methods for welded stiffened steel panels against collapse tests.",
    no_args_is_help=True,
    cls=ByTask,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The command, refused before it starts if a file that it is to write is one that it or the pipeline reads."""

    @functools.wraps(command)
    def guarded(**arguments: object) -> None:
        paths = {name: value for name, value in arguments.items() if isinstance(value, Path)}
        if "plot" in paths:
            plot_kind(paths["plot"])
        check_destinations([paths.pop(name) for name in WRITTEN if name in paths], list(paths.values()))
        command(**arguments)

    return guarded


for found in pkgutil.iter_modules(commands.__path__):
    for command in importlib.import_module(f"{commands.__name__}.{found.name}").app.registered_commands:
        command.callback = _guarded(command.callback)
        app.registered_commands.append(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"panelbench {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    folder: Annotated[Path | None, typer.Option("-C", metavar="DIR", help="Work as if started in DIR.")] = None,
    _: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    if folder is not None:
        if not folder.is_dir():
            raise UsageError(f"-C: there is no folder {folder}. `panelbench init DIR` makes a workspace.")
        os.chdir(folder)


def main() -> None:
    """Run a command, and turn the errors that a user can mend into a message and an exit status."""
    # The libraries make millions of lasting objects. Scanning them for cycles again and again, and once more at exit,
    # would take a third of a command's start-up.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    log.handlers = [logging.StreamHandler(sys.stderr)]
    log.setLevel(logging.INFO)
    log.propagate = False
    try:
        # No argument is a pattern, and on Windows `panels[1].csv` would be taken for one.
        app(prog_name="panelbench", windows_expand_args=False)
    except DataError as error:
        _stop(str(error), 1)
    except UsageError as error:
        _stop(f"error: {error}", 2)
    except OSError as error:
        _stop(str(file_error(error)), 1)


def _stop(message: str, status: int) -> None:
    print(message, file=sys.stderr)
    sys.exit(status)
