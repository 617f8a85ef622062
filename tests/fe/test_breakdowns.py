"""A failure of the machine is named, and is never a peak, a lower bound or a cache entry.

A script stands in for the solver. It replays what the real one wrote for a synthetic plate, with a fault put in.
"""

import errno
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest

from fe_cases import PLATE, case_of, needs_solver
from panelbench.fe import cache, search
from panelbench.fe.batch import Resources, analyse
from panelbench.fe.deck import Stretch, deck_of
from panelbench.fe.layout import Shape
from panelbench.fe.model import model_of
from panelbench.fe.program import SolverError, started
from panelbench.fe.solver import INCREMENT, solve
from panelbench.methods.catalogue.shell_fe import Analysis

pytestmark = [needs_solver, pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script")]
CASE = case_of({"refinement": 0.5}, **PLATE, t=12.0)
STALL = "*ERROR: increment size smaller than minimum"


@pytest.fixture(scope="module")
def increments():
    """The text of each increment, up to the first after the peak."""
    model, stretches = model_of(CASE, Shape(1)), [Stretch(search.FARTHEST, search.INCREMENT)]
    path = solve(model, stretches, np.inf, np.inf, lambda: False).path
    dip = int(np.argmax(path.factor < 0.997 * np.maximum.accumulate(path.factor)))
    assert 0.99 < path.factor[dip] / path.highest < 0.997
    with started(deck_of(model, [Stretch(path.control[dip], search.INCREMENT)])) as (process, results, _):
        process.wait()
        text = results.read_bytes()
    starts = [found.start() for found in INCREMENT.finditer(text)]
    return [text[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


@pytest.fixture
def replayed(tmp_path, monkeypatch):
    def run(results, ending, seconds=60):
        (tmp_path / "results").write_bytes(results)
        script = tmp_path / "ccx"
        lines = ['[ "$1" = -v ] && echo "Version 2.20" && exit', f"cp '{tmp_path}/results' model.dat", ending]
        script.write_text("\n".join(["#!/bin/sh", *lines, ""]))
        script.chmod(0o755)
        monkeypatch.setenv("PANELBENCH_CCX", str(script))
        return Analysis(CASE, analyse([CASE], Resources(seconds))[0])

    monkeypatch.setenv("PANELBENCH_CACHE", str(tmp_path / "cache"))
    return run


def started_increments(count):
    return "".join(f"echo ' increment {number + 1} attempt 1'\n" for number in range(count))


@pytest.mark.parametrize(
    ("damage", "ending", "named"),
    [
        (bytes, "kill -9 $$", "killed by signal 9"),
        (bytes, "exit 139", "crashed or was stopped, with exit status 139"),
        (bytes, "echo '*ERROR in u_calloc: error allocating memory'; exit 16", "allocating memory"),
        (bytes, "echo 'No space left on device'; exit 2", "disk is full"),
        (bytes, "echo 'Job finished'", "cut off"),
        (lambda text: text[: len(text) // 2], "echo 'Job finished'", "cut off"),
        (lambda text: b"", "echo 'Job finished'", "cut off"),
        (bytes, f"{started_increments(99)}echo '{STALL}'; exit 201", "cut off"),
        (lambda text: text[:-15] + b"    NaN\n\n", "sleep 60", "NaN"),
        (lambda text: text[:-500] + b"\0" * 9 + text[-500:], "sleep 60", "damaged"),
    ],
)
def test_a_breakdown_just_after_a_dip_gives_no_result(replayed, increments, tmp_path, damage, ending, named):
    found = replayed(damage(b"".join(increments)), ending)
    assert named in found.failure
    assert (np.isnan(found.factor), found.reading) == (True, None)
    assert not list(tmp_path.glob("cache/*/*"))


def test_a_true_stall_after_the_same_dip_is_a_peak(replayed, increments, tmp_path):
    found = replayed(b"".join(increments), f"{started_increments(len(increments) + 1)}echo '{STALL}'; exit 201")
    assert (found.factor > 0, found.failure) == (True, "")
    assert len(list(tmp_path.glob("cache/*/*"))) == 1


def test_a_crash_in_the_finer_retry_leaves_no_lower_bound(replayed, increments, tmp_path):
    ending = f"mkdir '{tmp_path}/once' || kill -SEGV $$\necho '{STALL}'; exit 201"
    found = replayed(b"".join(increments[:3]), ending)
    assert ("signal 11" in found.failure, found.outcome.runs, found.reading) == (True, 2, None)
    assert not list(tmp_path.glob("cache/*/*"))


def test_a_full_disk_is_named_when_the_model_is_written(monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_text", full)
    with pytest.raises(SolverError, match="temporary folder: No space left"):
        solve(model_of(CASE, Shape(1)), [Stretch(1, 0.1)], np.inf, np.inf, lambda: False)


def test_the_time_limit_ends_all_that_a_wrapper_started(replayed, increments, tmp_path):
    """One child is left behind by its parent, and one is in a process group of its own."""
    pids = tmp_path / "pids"
    apart = "import os, time; os.setsid(); print(os.getpid(), flush=True); time.sleep(99)"
    children = f"(sleep 99 & echo $! >> '{pids}')\n'{sys.executable}' -S -c '{apart}' >> '{pids}' &\n"
    ready = f"until [ $(wc -l < '{pids}') = 2 ]; do sleep 0.05; done; wait"
    found = replayed(b"".join(increments[:3]), children + ready, seconds=1.5)
    assert "time_limit" in found.failure
    assert not list(tmp_path.glob("cache/*/*"))
    left = [psutil.Process(pid) for pid in map(int, pids.read_text().split()) if psutil.pid_exists(pid)]
    alive = psutil.wait_procs(left, timeout=1)[1]
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []


def test_a_cache_entry_with_any_flipped_bit_counts_as_none(tmp_path, monkeypatch):
    monkeypatch.setenv("PANELBENCH_CACHE", str(tmp_path))
    (outcome,) = analyse([CASE], Resources(60))
    (file,) = tmp_path.glob("*/*")
    entry = file.read_bytes()
    assert cache.recall(CASE.digest, None).trial.path.highest == outcome.trial.path.highest
    for place in [*range(0, 300, 3), *np.random.default_rng(1).integers(len(entry), size=100), len(entry) - 1]:
        file.write_bytes(entry[:place] + bytes([entry[place] ^ 1]) + entry[place + 1 :])
        assert cache.recall(CASE.digest, None) is None
