"""Find, start and end `ccx`, the program of CalculiX."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO

import psutil

from panelbench.findings import UsageError

PROGRAM = "PANELBENCH_CCX"
JOB = "model"


class SolverError(Exception):
    """The machine or the solver broke down. That says nothing about the panel."""


def program() -> str:
    """The solver's path."""
    named = os.environ.get(PROGRAM)
    if found := shutil.which(named or "ccx"):
        return str(Path(found).absolute())
    missing = f"{PROGRAM} names no program: {named!r}." if named else "The solver CalculiX (`ccx`) is not on the PATH."
    raise UsageError(
        f"{missing} The method shell-fe needs it. Install it with `apt install calculix-ccx` on Debian or Ubuntu, or "
        f"`conda install -c conda-forge calculix` elsewhere; or set {PROGRAM} to its path."
    )


@cache
def version(path: str) -> str:
    try:
        said = subprocess.run([path, "-v"], capture_output=True, text=True, timeout=60, errors="replace").stdout
    except (OSError, subprocess.TimeoutExpired) as error:
        said = str(error)
    if found := re.search(r"Version +([\w.]+)", said):
        return f"CalculiX {found[1]}"
    raise UsageError(
        f"{path} does not answer as CalculiX does. Install the solver again, or set {PROGRAM} to its path."
    )


@contextmanager
def started(deck: str) -> Iterator[tuple[subprocess.Popen[bytes], Path, list[bytes]]]:
    """The running solver, its .dat file, and the lines that it prints. Leaving the block ends it.

    It prints into a pipe, so it also dies at its next line if this process is killed outright.
    """
    with tempfile.TemporaryDirectory(prefix="panelbench-fe-", ignore_cleanup_errors=True) as folder:
        Path(folder, f"{JOB}.inp").write_text(deck, encoding="ascii")
        # One thread each: the jobs share out the cores, and the sums keep their order.
        threads = {name: "1" for name in os.environ if name.startswith("CCX_NPROC")}
        printed: list[bytes] = []
        with subprocess.Popen(
            [program(), "-i", JOB],
            cwd=folder,
            env={**os.environ, **threads, "OMP_NUM_THREADS": "1", "NUMBER_OF_CPUS": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            process_group=0,
        ) as process:
            reader = threading.Thread(target=_collect, args=(process.stdout, printed), daemon=True)
            try:
                reader.start()
                yield process, Path(folder, f"{JOB}.dat"), printed
            finally:
                _end_process_tree(process)
                reader.join(5)


def _collect(pipe: IO[bytes], lines: list[bytes]) -> None:
    for line in pipe:
        lines.append(line)


def _end_process_tree(process: subprocess.Popen[bytes]) -> None:
    """`PANELBENCH_CCX` may name a script that starts the solver, so all that the program started is ended with it."""
    descendants: list[psutil.Process] = []
    with suppress(psutil.Error):
        descendants = psutil.Process(process.pid).children(recursive=True) if process.poll() is None else []
    if sys.platform != "win32":
        with suppress(OSError):  # Its process group also holds those whose parent has ended.
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    for descendant in descendants:
        with suppress(psutil.Error):
            descendant.kill()
    process.wait()
