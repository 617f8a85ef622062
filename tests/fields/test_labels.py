import pytest

from panelbench.fields.labels import SPECS, label


@pytest.mark.parametrize(
    ("column", "table", "text"),
    [
        ("b", "specimens", "Spacing b [mm]"),
        ("b", "calibration", "b"),
        ("M [kN·m]", "specimens", "Moment M [kN·m]"),
        ("slope_low", "trends", "Slope, lower"),
        ("V_delta", "", "Vδ"),
        ("series", "specimens", "series"),
        ("my_{own} [kN]", "specimens", "my_{own} [kN]"),
    ],
)
def test_a_column_gets_words_and_its_unit_and_a_user_s_own_stays_as_typed(column, table, text):
    assert label(column, table).text == text


def test_unit_and_meaning_are_the_dictionary_s():
    for spec in SPECS.values():
        for field in spec:
            found = label(field.name, spec.name)
            assert (found.unit, found.meaning) == (field.unit, field.meaning)
            assert "_" not in found.text


def test_a_numerical_case_is_not_called_a_test():
    assert label("ratio", numerical=True).text == "FE / predicted"
    assert label("n", numerical=True).meaning == "Number of cases that count"
