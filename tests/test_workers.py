"""Workers end with their parent, and a cluster's faults are named."""

import subprocess
import sys
from types import SimpleNamespace

import pytest

from panelbench import workers
from panelbench.findings import UsageError

BUSY = "import os, time; os.write(2, b'busy\\\\n'); time.sleep(600)"
PARENTS = {
    "of a stage": f'from panelbench.worker_process import *; Worker().ask(pickled(lambda: exec("{BUSY}")))',
    "of joblib": f'from panelbench.workers import run_all; list(run_all(exec, ["{BUSY}"] * 2, workers=2))',
}


@pytest.mark.parametrize("kind", PARENTS)
def test_a_busy_worker_ends_with_its_killed_parent(kind):
    """Standard error ends only once every process that holds it has."""
    with subprocess.Popen([sys.executable, "-c", PARENTS[kind]], stderr=subprocess.PIPE) as parent:
        assert parent.stderr.readline().strip() == b"busy"
        parent.kill()
        parent.communicate(timeout=120)


def cluster(monkeypatch, outcome, threads, status="running"):
    """A mock whose one piece of work raises `outcome`, and which has these workers each time that it is asked."""
    distributed, answers = pytest.importorskip("distributed"), iter(threads)

    def result(timeout):
        raise outcome

    client = SimpleNamespace(
        status=status,
        nthreads=lambda: next(answers, {}),
        map=lambda *_, **__: [SimpleNamespace(result=result, status="pending")],
        close=lambda timeout: None,
    )
    monkeypatch.setattr(distributed, "Client", lambda *_, **__: client)
    return workers.run_all(abs, [1], scheduler="mock")


def test_the_loss_of_the_last_worker_is_no_silent_wait(monkeypatch, caplog):
    monkeypatch.setattr(workers, "NO_WORKER_SECONDS", 0)
    with pytest.raises(UsageError, match="no workers left"):
        list(cluster(monkeypatch, TimeoutError(), [{"worker": 1}]))
    assert "lost its last worker" in caplog.text


def test_the_loss_of_the_scheduler_is_named(monkeypatch):
    with pytest.raises(UsageError, match="scheduler at 'mock' no longer answers"):
        list(cluster(monkeypatch, OSError("closed"), [{"worker": 1}], "connecting"))
