import pandas as pd
import pytest

from panelbench.fields.modes import Mode
from panelbench.stats.modes import governing, observed_modes, score_modes, verdict


@pytest.mark.parametrize("mode", list(Mode)[1:])
def test_every_predicted_mode_is_read_as_itself(mode):
    assert governing(mode.label) == {mode}


@pytest.mark.parametrize(
    ("observed", "predicted", "expected"),
    [
        ("LPB + OCB", "plate-induced", "right"),
        ("Interactive buckling", "plate-induced", "right"),
        ("LPB + OCB", "overall-buckling", "related"),
        ("LPB + OCB", "tripping", "wrong"),
        ("LPB + Stiffener tripping", "tripping", "right"),
        ("LPB + Stiffener tripping", "plate-induced", "wrong"),
        ("Stiffener tripping", "stiffener-induced", "related"),
        ("flexural-torsional buckling", "tripping", "right"),
        ("Overall bending", "yield", "right"),
        ("LPB + local web failure", "local-damage", "right"),
        ("plate buckling, no tripping", "tripping", "wrong"),
        ("weld cracked", "tripping", "unclassified"),
        ("", "tripping", "not_observed"),
        ("LPB + OCB", "", "not_predicted"),
    ],
)
def test_verdicts(observed, predicted, expected):
    assert verdict(observed, predicted) == expected


def test_text_that_cannot_be_read_is_counted_and_shown():
    rows = pd.DataFrame({"failure_mode": ["LPB + OCB", "LPB + OCB", "tripping", "weld cracked", None]})
    rows = rows.assign(method="a", quantity="collapse", league="collapse", damaged=False, mode="tripping")
    score = score_modes(rows).iloc[0]
    assert score[["n", "right", "wrong", "unclassified", "not_observed"]].tolist() == [3, 1, 2, 1, 1]
    assert (score["share_right"], score["share_by_guessing"]) == pytest.approx((1 / 3, 2 / 3))
    assert observed_modes(rows).set_index("failure_mode")["read_as"]["weld cracked"] == "unclassified"
