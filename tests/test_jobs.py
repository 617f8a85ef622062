"""Jobs that run side by side. Their functions are local, since a worker cannot import a test module."""

import os
import time
from functools import partial

import pytest

from panelbench import jobs
from panelbench.findings import UsageError, log


def test_two_jobs_take_two_processes_and_their_messages_arrive(tmp_path, caplog):
    def meet(folder, name):
        """It returns only while the other job is running too."""
        (folder / name).touch()
        deadline = time.monotonic() + 120
        while len(list(folder.iterdir())) < 2 and time.monotonic() < deadline:
            time.sleep(0.02)
        print("what a job prints is no answer")
        log.warning("from %s", name)
        return os.getpid()

    with jobs.side_by_side(1):
        started = [jobs.start(partial(meet, tmp_path, name)) for name in "ab"]
        processes = {job.result() for job in started}
    assert len(processes) == 2 and os.getpid() in processes
    assert sorted(caplog.messages) == ["from a", "from b"]


def test_what_fails_in_a_worker_is_done_or_refused_here():
    def fail_in_a_worker(parent, how):
        if os.getpid() != parent and how == "dies":
            os._exit(1)
        if os.getpid() != parent or how == "always":
            raise UsageError("refused")
        return "done"

    with jobs.side_by_side(1):
        started = [jobs.start(partial(fail_in_a_worker, os.getpid(), how)) for how in ("always", "raises", "dies")]
        assert started[-1].done.wait(120)
        with pytest.raises(UsageError, match="refused"):
            started[0].result()
        assert [job.result() for job in (*started[1:], jobs.start(os.getpid))] == ["done", "done", os.getpid()]
