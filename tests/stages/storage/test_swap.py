import errno
import io
import itertools
import json
import os
import shutil
from contextlib import contextmanager, suppress

import pandas as pd
import pytest

from panelbench.findings import DataError
from panelbench.stages.publishing import publish
from panelbench.stages.storage.swap import JOURNAL
from panelbench.stages.workspace import Workspace
from workspaces import contents, put

OPERATIONS = [(io, "open"), *((os, name) for name in ("replace", "link", "unlink", "mkdir", "rmdir", "fsync"))]


class Killed(BaseException):
    """Raised by every operation from some point on, so that nothing can be cleaned up."""


@contextmanager
def failing(fault):
    """`fault(number, arguments)` is called before each file operation, and may raise. Yields a list of them."""
    done = []

    def wrapped(original):
        def operation(*arguments, **options):
            done.append(arguments)
            fault(len(done), arguments)
            return original(*arguments, **options)

        return operation

    with pytest.MonkeyPatch.context() as patch:
        for module, name in OPERATIONS:
            patch.setattr(module, name, wrapped(getattr(module, name)))
        yield done


def killed_from(first):
    def fault(number, _):
        if number >= first:
            raise Killed

    return fault


def full_at(only):
    def fault(number, _):
        if number == only:
            raise OSError(errno.ENOSPC, "No space left on device")

    return fault


def write(root, version):
    """The second version replaces, adds, removes and keeps files, and sets an edited one aside."""
    with publish(Workspace(root), "report") as out:
        out.table("numbers", pd.DataFrame({"version": [version]}))
        out.file("reports/index.html", f"version {version}")
        out.file("reports/tables/edited.csv", f"version {version}")
        out.file("reports/tables/same.csv", "the same")
        out.file(f"reports/only-{version}/page.html", "")


@pytest.fixture
def versions(tmp_path):
    """A workspace that holds the first version, and the contents of both."""
    write(tmp_path / "first", 1)
    put(tmp_path / "first/reports/tables/edited.csv", "my edit")
    write(shutil.copytree(tmp_path / "first", tmp_path / "second"), 2)
    return tmp_path / "first", contents(tmp_path / "first"), contents(tmp_path / "second")


def visible(root):
    return {name: content for name, content in contents(root).items() if ".staging-" not in name}


@pytest.mark.parametrize("fault", [full_at, killed_from])
def test_a_failure_at_any_file_operation_leaves_all_old_or_all_new(versions, tmp_path, fault):
    first, old, new = versions
    seen = set()
    for number in itertools.count(1):
        root, reported = shutil.copytree(first, tmp_path / str(number)), True
        with failing(fault(number)) as done, suppress(DataError, Killed):
            write(root, 2)
            reported = False
        if fault is full_at:  # No next command is needed, and the outcome is the one that the user was told.
            assert visible(root) == (old if reported else new), done[number - 1]
        version = Workspace(root).read("numbers")["version"][0]
        assert visible(root) == (old if version == 1 else new), done[number - 1]
        seen.add(version)
        write(root, 2)
        assert contents(root) == new
        if len(done) < number:
            break
    assert number > 40
    assert seen == {1, 2}


def test_an_undo_that_is_killed_is_finished_by_the_next_command(versions, tmp_path):
    first, old, _ = versions

    def before_the_last_step(number, arguments, stopped=[]):  # noqa: B006
        if stopped or (str(arguments[-1]).endswith("reports/.report.json") and "new-" in str(arguments[0])):
            stopped.append(number)
            raise Killed

    with failing(before_the_last_step), pytest.raises(Killed):
        write(first, 2)
    assert (first / "reports/index.html").read_text() == "version 2"
    for number in itertools.count(1):
        root = shutil.copytree(first, tmp_path / str(number))
        with failing(killed_from(number)) as done, suppress(Killed):
            Workspace(root).has("numbers")
        assert Workspace(root).has("numbers")
        assert visible(root) == old
        if len(done) < number:
            break


@pytest.mark.parametrize(
    ("number", "said"),
    [(errno.EACCES, "holds the file open"), (errno.ENOSPC, "disk is full"), (errno.EXDEV, "another disk")],
)
def test_a_file_that_cannot_be_replaced_is_named_with_its_cause(versions, number, said):
    first, old, _ = versions

    def held(_, arguments):
        if len(arguments) == 2 and str(arguments[1]).endswith("tables/edited.csv"):
            raise OSError(number, os.strerror(number), str(arguments[0]), None, str(arguments[1]))

    with failing(held), pytest.raises(DataError, match=f"reports/tables/edited.csv: .*{said}"):
        write(first, 2)
    assert contents(first) == old


def test_a_disk_with_no_hard_links_serves(versions, monkeypatch):
    def no_links(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    first, _, new = versions
    monkeypatch.setattr(os, "link", no_links)
    write(first, 2)
    assert contents(first) == new


def test_processed_and_reports_may_lie_on_other_disks(tmp_path, monkeypatch):
    def within_a_disk(source, target, replace=os.replace):
        assert len({os.path.realpath(path).removeprefix(str(tmp_path)).split("/")[1] for path in (source, target)}) == 1
        replace(source, target)

    (tmp_path / "w").mkdir()
    for name in ("processed", "reports"):
        (tmp_path / name).mkdir()
        (tmp_path / "w" / name).symlink_to(tmp_path / name)
    monkeypatch.setattr(os, "replace", within_a_disk)
    for version in (1, 2):
        write(tmp_path / "w", version)
    assert (tmp_path / "reports/index.html").read_text() == "version 2"
    assert not list(tmp_path.rglob(".staging-*"))


def test_a_journal_reaches_nothing_outside_the_workspace(tmp_path):
    outside = put(tmp_path / "thesis.tex", "mine")
    names = ["../thesis.tex", str(outside)]
    put(tmp_path / "w" / JOURNAL, json.dumps({"changed": names, "added": names}))
    assert not Workspace(tmp_path / "w").has("numbers")
    assert outside.read_text() == "mine"
