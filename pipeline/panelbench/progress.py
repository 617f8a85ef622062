"""Progress bars on standard error."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_SHOWN: ContextVar["Progress | None"] = ContextVar("progress", default=None)


@contextmanager
def progress_bar(description: str, total: float) -> Iterator[Callable[[float], None]]:
    """Yield a function that advances a bar by an amount. It is drawn on a terminal only, under any that is there."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with ExitStack() as stack:
        if (shown := _SHOWN.get()) is None:
            console = Console(stderr=True)
            shown = Progress(console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False)
            stack.enter_context(shown)
            stack.callback(_SHOWN.reset, _SHOWN.set(shown))
        bars, task = shown, shown.add_task(escape(description), total=total)
        stack.callback(bars.remove_task, task)
        yield lambda amount: bars.advance(task, amount)
