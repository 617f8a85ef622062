import json

import pandas as pd
import pytest

from panelbench.api.calibrate_pairs import calibrate_pairs

# SSC-433 Table 5.3, in kN: b = 0.9339 and V_delta = 0.1092.
LOADS = [
    (1098, 1150),
    (795, 713),
    (590, 554),
    (1334, 1356),
    (992, 1049),
    (550, 705),
    (864, 791),
    (1934, 2260),
    (1158, 1195),
    (1866, 1964),
]
PLAIN = "re,rt\n" + "".join(f"{a},{b}\n" for a, b in LOADS)


@pytest.fixture
def run(cli, tmp_path):
    def on(text, *more, encoding="utf-8"):
        (tmp_path / "pairs.csv").write_text(text, encoding=encoding)
        return cli("-C", tmp_path, "calibrate", "--pairs", "pairs.csv", "--test", "re", "--predicted", "rt", *more)

    return on


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8"),
        ("Prüfung 3\n\nRe [kN];Rt [MN]\n" + "".join(f"{a};{b / 1000}\n".replace(".", ",") for a, b in LOADS), "cp1252"),
        ("re\trt\nN\tkN\n" + "".join(f"{a * 1000}\t{b}\n" for a, b in LOADS), "utf-16"),
        ("re,rt\n" + "".join(f"{a} kN,{b * 1000} N\n" for a, b in LOADS), "utf-8"),
    ],
    ids=["plain", "european", "unit row", "units in cells"],
)
def test_any_dialect_and_unit_gives_the_same_factors(run, text, encoding):
    found = json.loads(run(text, "--json", encoding=encoding).out)
    assert (found["n"], found["b"], found["V_delta"], found["V_rt"]) == pytest.approx((10, 0.9339, 0.1092, 0), abs=5e-5)
    assert (found["k_n"], found["k_dn"]) == pytest.approx((1.92, 4.51), abs=0.005)


def test_a_workbook_and_a_frame_are_read_too(tmp_path):
    frame = pd.DataFrame(LOADS, columns=["re", "rt"]).assign(design=list("aaabbbcdef"))
    frame.to_excel(tmp_path / "pairs.xlsx", index=False)
    for source in (frame, tmp_path / "pairs.xlsx"):
        found = calibrate_pairs(source, test="re", predicted="rt", workspace=tmp_path)
        assert (found.designs, found.b) == pytest.approx((6, 0.9339), abs=5e-5)


def test_an_empty_prediction_is_counted_and_shown(run):
    done = run(PLAIN + "900,\n")
    assert "1 excluded (no prediction): row 12" in done.err
    assert "1 test(s) have no prediction" in done.out
    assert "no method to differentiate" in done.out


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        (PLAIN + "0,5\n5,-1\n5,oops\n", ["row 12, column re, value '0'", "row 13, column rt", "row 14, column rt"]),
        (PLAIN.replace("re,rt", "re [kN],rt [MPa]"), ["MPa cannot be converted to kN"]),
        ("re,rt\n1,2\n2,3\n", ["too few tests"]),
        ("re,rt\n1.1,1\n2.2,2\n3.3,3\n4.4,4\n5.5,5\n", ["no scatter"]),
    ],
    ids=["bad cells", "units", "too few", "no scatter"],
)
def test_bad_data_gets_a_message_and_no_factor(run, text, messages):
    done = run(text, "--json")
    assert (done.status, done.out) == (1, "")
    assert all(message in done.err for message in messages)


def test_a_wrong_column_or_option_is_bad_usage(run):
    assert "Its columns are 'x', 'rt'" in run(PLAIN.replace("re,", "x,")).err
    assert run(PLAIN, "--v-known", "10").status == run(PLAIN, "--damaged").status == 2


SIX = "A,1200,1000\nB,990,900\nC,1500,1500\nD,720,800\nE,2200,2000\nF,1110,925\n"
SIX_MEAN = (1.2 + 1.1 + 1.0 + 0.9 + 1.1 + 1.2) / 6


def calibrated(cli, tmp_path, text, test="test", predicted="rule"):
    path = tmp_path / "pairs.csv"
    path.write_text(text, encoding="utf-8")
    done = cli("calibrate", "--pairs", path, "--test", test, "--predicted", predicted, "--json")
    return json.loads(done.out), done.err


@pytest.mark.parametrize(
    ("rows", "n"),
    [
        (SIX + "Mean (all),1287,1188\nS.D.,515,470\nCoV (%),40,40\n", 6),
        (SIX + "Mittelwert,1287,1188\nStandardabweichung,515,470\n", 6),
        (SIX + "Average,1287,1188\nStd. dev.,515,470\n" + SIX.lower(), 12),
        (",-,-\n" + SIX, 6),
    ],
)
def test_statistics_in_the_table_are_not_tests(cli, tmp_path, rows, n):
    found, _ = calibrated(cli, tmp_path, "id,test,rule\n" + rows)
    assert (found["n"], found["mean"]) == (n, pytest.approx(SIX_MEAN))


def test_a_mean_without_a_name_gets_a_warning(cli, tmp_path):
    _, said = calibrated(cli, tmp_path, f"id,test,rule\n{SIX},1286.7,1187.5\n")
    assert "row 8: This row holds the mean" in said


@pytest.mark.parametrize(
    ("header", "test", "predicted", "scale"),
    [
        ("id,P_test [kN],P_n", "P_test", "P_n", 1),
        ("id,R_m,R_n", "R_m", "R_n", 1),
        ("id,Test (tf),Rule (kN)\n,measured,predicted", "measured", "predicted", 9.80665),
        ("id,Test,Rule\n,Pu (daN),Pu (N)", "Test Pu", "Rule Pu", 10),
    ],
)
def test_units_come_from_headings_and_not_from_subscripts(cli, tmp_path, header, test, predicted, scale):
    found, _ = calibrated(cli, tmp_path, f"{header}\n{SIX}", test, predicted)
    assert found["mean"] == pytest.approx(SIX_MEAN * scale)
