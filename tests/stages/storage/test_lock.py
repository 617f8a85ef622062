import subprocess
import sys
import threading

from panelbench.stages.publishing import publish
from panelbench.stages.workspace import Workspace
from workspaces import contents

HOLDER = """
import sys
from pathlib import Path
from panelbench.stages.storage.lock import locked
from panelbench.stages.storage.swap import swapping

root = Path(sys.argv[1])
with locked(root, writing=True), swapping(root) as swap:
    swap.stage("reports/first.txt").write_text("first")
    print("holding", flush=True)
    sys.stdin.read()
"""


def second(root):
    with publish(Workspace(root), "report") as out:
        out.file("reports/second.txt", "second")


def holder(root):
    process = subprocess.Popen([sys.executable, "-c", HOLDER, root], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdout.readline().strip() == b"holding"
    return process


def test_a_second_command_waits_for_the_first_and_says_so(tmp_path, caplog):
    waiting = threading.Thread(target=second, args=[tmp_path])
    with holder(tmp_path) as first:
        waiting.start()
        while waiting.is_alive() and "Waiting" not in caplog.text:
            waiting.join(0.05)
        assert not (tmp_path / "reports/second.txt").exists()
    waiting.join()
    assert first.returncode == 0
    assert {"reports/first.txt", "reports/second.txt"} <= contents(tmp_path).keys()


def test_a_killed_command_holds_nothing_up_and_leaves_nothing_behind(tmp_path, caplog):
    with holder(tmp_path) as first:
        first.kill()
    second(tmp_path)
    assert sorted(contents(tmp_path)) == ["reports/.report.json", "reports/second.txt"]
    assert caplog.text == ""
