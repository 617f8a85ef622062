"""Channels that are named oddly, zeroed late or picked from a figure."""

import json
import re

import numpy as np
import pytest
from pytest import approx

from machines import AT_PEAK, ENERGY_TO_PEAK, PEAK, STIFFNESS, compression, lines, plain_record, tension, written
from panelbench.api.measurements import coupon, record
from panelbench.findings import DataError

T, P, S = compression()
STRAIN, STRESS = tension()
WAIT = np.zeros(8)
TRUTH = approx((PEAK, AT_PEAK, STIFFNESS, ENERGY_TO_PEAK / 1e3), rel=1e-3)


def results(found):
    return found.peak_load_kN, found.shortening_at_peak_mm, found.initial_stiffness_kN_per_mm, found.energy_to_peak_kJ


def said(found, severity="warning"):
    return " ".join(str(each) for each in found.findings if each.severity == severity)


def loaded(folder, load, travel):
    return record(written(folder, "Load [kN],Stroke [mm]\n" + lines(load, travel)))


@pytest.mark.parametrize(
    ("load", "travel"),
    [
        (np.r_[WAIT, -P], np.r_[WAIT - 7, -S]),
        (np.r_[WAIT, P], np.r_[WAIT - 7, S]),
        (np.r_[WAIT, P], np.r_[np.linspace(79, 80, 8), S]),
        (np.r_[WAIT + 50, P], np.r_[WAIT, S]),
        (np.r_[WAIT - 2500, P], np.r_[WAIT + 31, S]),
        (np.r_[P[:21], P[20:]], np.r_[S[:21], S[20:] - S[20]]),
        (np.r_[P[:121], P[120:]], np.r_[S[:121], S[120:] - 4]),
    ],
    ids=["against", "along", "approach", "load", "both", "under load", "reset"],
)
def test_a_channel_that_is_zeroed_or_reset_while_logging(tmp_path, load, travel):
    found = loaded(tmp_path, load, travel)
    assert (results(found), found.ending) == (TRUTH, "collapsed")
    assert "jumps" in said(found)


@pytest.mark.parametrize(
    ("load", "travel"),
    [
        (np.r_[P[:101], np.zeros(30)], np.r_[S[:101], np.full(30, 5.0)]),
        (np.r_[P[:40], P], np.r_[S[:40], S]),
        (np.r_[P[:101], P[101:] / 2], np.r_[S[:101], S[101:] + 3]),
        (P, np.repeat(S[::10], 10)[:201]),
    ],
    ids=["break", "unloaded in one step", "snap", "stairs"],
)
def test_a_true_jump_is_left_alone(tmp_path, load, travel):
    found = loaded(tmp_path, load, travel)
    assert (found.peak_load_kN, found.shortening_at_peak_mm, "jumps" in said(found)) == (PEAK, AT_PEAK, False)


def test_no_negative_energy_is_given_and_every_gap_has_a_reason(tmp_path):
    found = loaded(tmp_path, P, np.interp(S, [0, 1, 5, 10], [0, 4, 1, 0]))
    assert (found.ending, found.peak_reached) == ("unclear", False)
    assert "negative energy" in said(found)
    missing = {
        name for name, value in vars(found).items() if value is None or (isinstance(value, float) and np.isnan(value))
    }
    assert {"energy_to_peak_kJ", "energy_kJ"} < missing == {name for name, why in found.reasons.items() if why}


def test_a_pull_after_the_peak_is_named_and_the_peak_stands(tmp_path):
    found = loaded(tmp_path, np.r_[P, np.linspace(600, -200, 40)], np.r_[S, np.linspace(10, 7, 40)])
    assert (found.peak_reached, "cyclic" in said(found)) == (True, True)
    assert "cyclic" not in said(loaded(tmp_path, P - 150, S))


def test_every_listed_name_is_different_and_is_accepted(tmp_path):
    header = "Stroke (mm),Load (kN),,Stroke(mm),Load (kN),Load [kip],load_kN\n"
    path = written(tmp_path, header + lines(S, P, [""] * 201, S, 2 * P, 3 * P / 4.4482216, 4 * P))
    with pytest.raises(DataError) as refused:
        record(path)
    message = refused.value.findings[0].message
    listed, offered = message.partition("The channels are: ")[2][:-1].split(", "), re.findall("'([^']*)'", message)
    assert len(set(listed)) == 7
    for names in (offered, [name for name in listed if "oad" in name]):
        peaks = [record(path, load=name, shortening=listed[3]).peak_load_kN for name in names]
        assert peaks == approx([PEAK, 2 * PEAK, 3 * PEAK, 4 * PEAK])


@pytest.mark.parametrize("name", ["S. No", "Position", "D", "Point (mm)"])
def test_a_row_counter_is_no_shortening(tmp_path, name):
    with pytest.raises(DataError, match="no displacement channel"):
        record(written(tmp_path, f"{name},Load [kN]\n" + lines(np.arange(1, 202), P)))


def test_a_shortening_in_whole_millimetres_is_no_counter(tmp_path):
    assert loaded(tmp_path, P[::20], S[::20]).shortening_at_peak_mm == AT_PEAK


@pytest.mark.parametrize("name", ["Displacement", "Stroke"])
def test_the_stroke_is_taken_beside_a_deformation_with_a_note(cli, tmp_path, name):
    path = written(tmp_path, f"Load [kN],Axial deformation [mm],{name} [mm]\n" + lines(P, S / 7, S))
    found = json.loads(cli("record", path, "--json").out)
    assert (found["shortening_channel"], found["warnings"]) == (name, [])
    assert "'Axial deformation'" in found["notes"][0]


@pytest.mark.parametrize(
    ("codec", "names"),
    [
        ("cp932", ("番号", "荷重", "変位", "ひずみ1")),
        ("cp932", ("No", "試験力", "ｽﾄﾛｰｸ", "G1")),
        ("euc_jp", ("番号", "荷重", "変位", "ひずみ1")),
        ("gbk", ("序号", "荷载", "位移", "应变")),
        ("big5", ("序號", "荷重", "位移", "應變")),
        ("cp949", ("번호", "하중", "변위", "변형률")),
    ],
)
def test_asian_loggers(tmp_path, codec, names):
    text = "{},{} kN,{} mm,{} μ\n".format(*names) + lines(np.arange(873), STRESS / 5, 99 * STRAIN, 1e6 * STRAIN)
    found = coupon(written(tmp_path, text, encoding=codec), area=200)
    assert (found.load_channel, found.strain_channel, said(found)) == (names[1], names[3], "")
    assert (found.E_MPa, found.Rp02_MPa) == approx((200_000, 360))


def test_an_unknown_code_page_names_the_setting_also_in_a_refusal(tmp_path):
    path = written(tmp_path, "Φορτίο,Μετατόπιση\n" + lines(P, S), encoding="cp1253")
    with pytest.raises(DataError, match="--encoding"):
        record(path)


@pytest.mark.parametrize(("first", "points"), [("#DIV/0!", 201), ("#N/A", 201), ("start", 200)])
def test_a_spoilt_first_reading_gets_a_warning(tmp_path, first, points):
    found = record(written(tmp_path, plain_record().replace("0.00000", first, 1)))
    assert (found.n_points, [each.row for each in found.findings]) == (points, [2])


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Time [s]", lambda t: f"{t} s"),
        ("Time", lambda t: f"{1e3 * t:.0f}ms"),
        (
            "Time",
            lambda t: (
                f"01.03.2024 {(23 + (t + 3400) // 3600) % 24:02}:{(t + 3400) % 3600 // 60:02}:{(t + 3400) % 60:02}"
            ),
        ),
        ("Time", lambda t: f"0:{t // 60:02}:{t % 60:02}"),
    ],
)
def test_a_time_with_units_or_stamps_shows_the_holds(tmp_path, header, form):
    held = np.r_[np.arange(60), np.full(40, 60), np.arange(60, 201)]
    text = f"{header},Load [kN],Stroke [mm]\n" + lines([form(3 * n) for n in range(241)], P[held], S[held])
    assert record(written(tmp_path, text)).holds["duration"].tolist() == approx([120])


def test_a_time_that_cannot_be_read_gets_a_warning(tmp_path):
    assert "time cannot be read" in said(
        record(written(tmp_path, "Time [s],Load [kN],Stroke [mm]\n" + lines(["x1"] * 201, P, S)))
    )


@pytest.mark.parametrize(("size", "unit"), [(1, "mm/mm"), (100, "%"), (1e6, "microstrain")])
def test_the_unit_that_is_advised_for_a_strain_is_the_right_one(tmp_path, size, unit):
    path = written(tmp_path, "Stress [MPa],epsilon\n" + lines(STRESS, size * STRAIN))
    with pytest.raises(DataError, match=f'--unit "epsilon={unit}"'):
        coupon(path)
    assert coupon(path, units={"epsilon": unit}).Rp02_MPa == approx(360)
    wrong = coupon(path, units={"epsilon": "%" if size == 1 else "mm/mm"})
    assert np.isnan(wrong.Rp02_MPa)
    assert f'"epsilon={unit}"' in said(wrong)


def pulled(folder, stress, strain):
    return coupon(written(folder, "Stress [MPa],Strain [%]\n" + lines(stress, 100 * strain)))


def test_a_modulus_that_depends_on_the_range_gets_a_warning(tmp_path):
    assert "depends on the range" in said(pulled(tmp_path, STRESS, STRAIN + 1e-9 * np.minimum(STRESS, 360) ** 2 * 4))


def test_an_extensometer_that_is_zeroed_under_load(tmp_path):
    found = pulled(tmp_path, np.r_[STRESS[:41], STRESS[40:]], np.r_[STRAIN[:41] + 0.003, STRAIN[40:] - STRAIN[40]])
    assert (found.E_MPa, found.Rp02_MPa, "jumps" in said(found)) == (approx(200_000), approx(360), True)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_cyclic_coupon_gives_its_first_loading(tmp_path, sign):
    back = np.linspace(360, -450, 200)
    found = pulled(
        tmp_path, sign * np.r_[STRESS[:410], back], sign * np.r_[STRAIN[:410], STRAIN[409] - (360 - back) / 1e5]
    )
    assert (found.E_MPa, found.Rp02_MPa, found.Rm_reached) == (approx(200_000), approx(360), False)
    assert "cyclic" in said(found)


PICKS = np.random.default_rng(0).permutation(np.arange(5, 201, 5))
X, Y = S[PICKS] + 1e-9 * np.pi, P[PICKS] + 1e-9 * np.pi
GAPS = np.where(np.arange(40) < 9, 0, np.nan)
MM_KN = {"units": {"X": "mm", "Y": "kN"}}
PROJECT = {"axesColl": [], "datasetColl": [{"name": "Default Dataset", "data": []},
           {"name": "T", "data": [{"x": 1, "y": 2, "value": [x, y]} for x, y in zip(X, Y, strict=True)]}]}  # fmt: skip
FIGURES = {
    "one data set": (lines(X, Y, delimiter=", ", form="{}"), MM_KN),
    "decimal commas": (lines(-X, -Y, delimiter="; ", mark=",", form="{}"), MM_KN),
    "several": ("FE,,Test,\nX,Y,X,Y\n" + lines(X + GAPS, Y + GAPS, X, Y), {**MM_KN, "dataset": "Test"}),
    "project": (json.dumps(PROJECT), MM_KN),
    "own headers": ("P [kN],u [mm]\n" + lines(Y, X), {"digitised": True}),
    "stress": ("X,Y\n" + lines(X / 20, Y / 5), {"units": {"X": "%", "Y": "MPa"}, "area": 5000, "length": 2000}),
    "over yield": (
        "X,Y\n" + lines(X / 2.5, Y / 1250),
        {"units": {"X": "fy/E", "Y": "fy"}, "area": 5000, "length": 2000, "fy": 250, "E": 200_000},
    ),
}  # fmt: skip


@pytest.mark.parametrize("figure", FIGURES)
def test_a_digitised_curve_is_a_record(tmp_path, figure):
    text, options = FIGURES[figure]
    found = record(written(tmp_path, text), **options)
    assert results(found)[:3] == approx((PEAK, AT_PEAK, STIFFNESS), rel=1e-4)
    assert (found.digitised, found.collapse, found.n_points, said(found)) == (True, "gradual", 40, "")


@pytest.mark.parametrize(("figure", "says"), [("one data set", "--unit X=mm --unit Y=kN"), ("several", "FE, Test")])
def test_a_digitised_curve_says_what_it_lacks(tmp_path, figure, says):
    with pytest.raises(DataError, match=says):
        record(written(tmp_path, FIGURES[figure][0]))


def test_points_out_of_order_are_not_taken_for_a_test(tmp_path):
    order = np.r_[0:6, 14:30, 6:14, 30:40]
    found = loaded(tmp_path, P[::5][order], S[::5][order])
    assert (found.ending, "--digitised" in said(found)) == ("unclear", True)


def test_a_last_line_with_no_load_and_no_line_end_is_a_collapse_and_no_cut_file(tmp_path):
    found = record(written(tmp_path, "Stroke [mm],Load [kN]\n" + lines(S[:80], P[:80]) + "4.0,0"))
    assert (found.ending, found.collapse, said(found)) == ("collapsed", "sudden", "")


POINTS = [{"x": 1, "y": 2, "value": [x, y]} for x, y in zip(X, Y, strict=True)]
OTHER_SETS = {
    "bar and polar axes": json.dumps({
        "axesColl": [{"name": kind, "type": f"{kind}Axes"} for kind in ("Bar", "Polar", "XY")],
        "datasetColl": [
            {"name": "other", "axesName": "Polar", "data": POINTS[:9]},
            {"name": "bars", "axesName": "Bar", "data": [{"value": [0.9]}] * 3},
            {"name": "T", "axesName": "XY", "data": POINTS},
        ],
    }),
    "bars beside the curve": "other,,T,\nLabel,Value,X,Y\n" + lines(["Bar0"] * 40, Y, X, Y),
}  # fmt: skip


@pytest.mark.parametrize("kind", OTHER_SETS)
def test_data_sets_on_other_axes_are_passed_over_with_a_note(tmp_path, kind):
    found = record(written(tmp_path, OTHER_SETS[kind]), **MM_KN)
    assert (found.n_points, found.peak_load_kN) == (40, approx(PEAK))
    assert "not read: other" in said(found, "note")


def test_a_project_of_version_3_is_read_by_its_axes(tmp_path):
    text = json.dumps({"wpd": {"axesType": "XYAxes", "dataSeries": [{"name": "T", "data": POINTS}]}})
    assert record(written(tmp_path, text), **MM_KN).peak_load_kN == approx(PEAK)
    with pytest.raises(DataError, match="Export its data as CSV"):
        record(written(tmp_path, text.replace("XYAxes", "ImageAxes")), **MM_KN)


@pytest.mark.parametrize("restarts", [False, True])
def test_toa5_is_read_by_its_four_rows_whatever_its_units(tmp_path, restarts):
    head = (
        '"TOA5","Rig","CR1000","12","Std.01","CPU:a.cr1","345","Fast"\n'
        '"TIMESTAMP","RECORD","Load_Avg","Load_Std","Shortening_Avg","A","B","C","D","E"\n'
        '"TS","RN","kN","kN","mm","arb","arb","arb","arb","arb"\n"","","Avg","Std","Avg","Smp","Smp","Smp","Smp","Smp"\n'
    )
    stamps = [f'"2031-03-04 09:{n // 60:02}:{n % 60:02}"' for n in range(201)]
    rows = lines(stamps, np.arange(201), P, T % 7, S, *[T] * 5).splitlines(keepends=True)
    found = record(written(tmp_path, head + "".join(rows[:50]) + head * restarts + "".join(rows[50:])))
    assert (results(found), found.load_channel, found.n_points, said(found)) == (TRUTH, "Load_Avg", 201, "")


FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")
TYPED = {
    "wrapped headers": '"Load\n[kN]","End\nshortening\n[mm]"\n' + lines(P, S),
    "a unit in every cell": "Load, Stroke\n" + "".join(f"{p:.3f} kN, {s:.3f} mm\n" for p, s in zip(P, S, strict=True)),
    "full-width digits": "Load [kN],Stroke [mm]\n" + lines(P, S).translate(FULL_WIDTH),
    "dashes under the units": "Load [kN],Stroke [mm]\n-,-\n" + lines(P, S),
    "a declared separator": "sep=:\nLoad [kN]:Stroke [mm]\n" + lines(P, S, delimiter=":"),
}


@pytest.mark.parametrize("form", TYPED)
def test_a_record_as_people_type_it(tmp_path, form):
    found = record(written(tmp_path, TYPED[form]))
    assert (results(found), found.n_points, said(found)) == (TRUTH, 201, "")


def test_wrapped_headers_keep_the_numbers_of_the_rows(tmp_path):
    found = record(written(tmp_path, TYPED["wrapped headers"].replace("\n12.50000,", "\n#REF!,")))
    assert {each.row for each in found.findings} == {6}
