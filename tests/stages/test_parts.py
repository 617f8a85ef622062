"""The parts of a stage, which are kept while their arguments stay the same."""

from functools import partial

import pandas as pd
import pytest

from panelbench.stages.parts import Parts, fingerprint
from panelbench.stages.publishing import publish
from panelbench.stages.workspace import Workspace

ROWS = pd.DataFrame({"specimen": ["A", "B"], "ratio": [0.9, 1.1]})


def as_text(name, rows):
    return {name: rows.to_string(index=False)}


def kept(root, second, force=False):
    given = {"a.txt": ROWS, "b.txt": second}
    with publish(Workspace(root, force), "report") as out:
        parts = Parts(out, "reports")
        for name, rows in given.items():
            parts.files(name, partial(as_text, name, rows))
        parts.finish()
    assert all((root / "reports" / name).read_text() == rows.to_string(index=False) for name, rows in given.items())
    return parts.kept


def test_a_part_is_made_again_if_its_data_or_its_files_have_changed(tmp_path):
    assert kept(tmp_path, ROWS) == []
    assert kept(tmp_path, ROWS.set_axis([7, 8])) == ["a.txt", "b.txt"]
    assert kept(tmp_path, ROWS[:1]) == ["a.txt"]
    (tmp_path / "reports/a.txt").unlink()
    assert kept(tmp_path, ROWS[:1]) == ["b.txt"]
    assert kept(tmp_path, ROWS[:1], force=True) == []


def test_every_difference_that_a_part_could_see_changes_its_digest():
    values = [
        ROWS, ROWS[::-1], ROWS[:0], ROWS.rename(columns={"ratio": "mean"}), ROWS.assign(ratio=[0.9, 1.1 + 1e-15]),
        ROWS.set_index("specimen"), ROWS.set_index("specimen").set_axis(["A", "C"]), ["a", "b"], ["ab"], [["a"], "b"],
        1, 1.0, "1", True, None, partial(as_text, "a"), partial(as_text, name="a"), partial(kept, "a"),
    ]  # fmt: skip
    assert len(set(map(fingerprint, values))) == len(values)


@pytest.mark.parametrize("argument", [Workspace.at("."), lambda: ROWS], ids=["workspace", "closure"])
def test_a_part_cannot_be_given_a_way_to_other_data(argument):
    with pytest.raises(TypeError):
        fingerprint(partial(as_text, argument))
