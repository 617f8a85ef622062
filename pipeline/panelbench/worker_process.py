"""A Python process that runs pickled functions, one at a time. It ends when the process that started it does."""

import atexit
import gc
import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

from panelbench.findings import log

# A worker waits so long for the next command of a script, since its imports take seconds.
REST_SECONDS = 30
PROGRAM = "import sys; sys.path[:] = sys.argv[2:]; from panelbench.worker_process import serve; serve(sys.argv[1])"
PARENT_POLL_SECONDS = 0.5

_resting: dict["Worker", threading.Timer] = {}


class Answer(NamedTuple):
    """What a function returned, and the level and text of each message that it logged."""

    value: Any
    messages: list[tuple[int, str]]


def pickled(work: Callable[[], object]) -> bytes:
    from joblib.externals.loky.backend.reduction import dumps  # It pickles lambdas too, which methods may hold.

    return bytes(dumps(work))


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):  # Without it, the work only takes longer.
            line = [sys.executable, "-c", PROGRAM, str(os.getpid()), *map(os.path.abspath, sys.path)]
            self._process = subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        atexit.register(self.stop)

    @staticmethod
    def resting() -> "Worker | None":
        with suppress(KeyError):
            worker, timer = _resting.popitem()
            timer.cancel()
            return worker
        return None

    def is_ready(self) -> bool:
        """Wait until it has started. False if it has died."""
        return self.ask(pickle.dumps(_load_pandas)) is not None

    def ask(self, work: bytes) -> Answer | None:
        """None where the function raised an error, or the process has died."""
        process = self._process
        if process and process.stdin and process.stdout:
            with suppress(Exception):
                pickle.dump(work, process.stdin)
                process.stdin.flush()
                answer: Answer | None = pickle.loads(pickle.load(process.stdout))
                return answer
        return None

    def rest(self) -> None:
        timer = _resting[self] = threading.Timer(REST_SECONDS, self._stop_if_resting)
        timer.daemon = True
        timer.start()

    def _stop_if_resting(self) -> None:
        if _resting.pop(self, None):
            self.stop()

    def stop(self) -> None:
        atexit.unregister(self.stop)
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # This closes its pipes, and waits for its end.
                pass


class _Messages(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.logged: list[tuple[int, str]] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.logged.append((record.levelno, record.getMessage()))


def end_with(parent: int) -> None:
    """Make this process end when the one with this id does, even if that is killed while this one is busy."""

    def watch() -> None:
        if sys.platform == "win32":
            import _winapi

            with suppress(OSError):  # It has gone already.
                _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE)
        else:
            while os.getppid() == parent:
                time.sleep(PARENT_POLL_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def serve(parent: str) -> None:
    """The worker's own program."""
    end_with(int(parent))
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Its parent stops it.
    gc.set_threshold(100_000)  # As in the command's own process.
    log.setLevel(logging.INFO)
    log.propagate = False
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a user's method prints must not pass for an answer.
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            pickle.dump(_answer(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()
    os._exit(0)


def _answer(work: bytes) -> bytes:
    log.handlers = [messages := _Messages()]
    try:
        return pickle.dumps(Answer(pickle.loads(work)(), messages.logged))
    except Exception:  # The parent then runs it, and sees the error itself.
        return pickle.dumps(None)


def _load_pandas() -> None:
    """Every job needs it, and it is most of the start-up."""
    import_module("pandas")
