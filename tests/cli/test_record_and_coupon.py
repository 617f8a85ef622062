import json

import numpy as np
import pytest
from pytest import approx

from machines import AT_PEAK, PEAK, STIFFNESS, compression, lines, plain_record, tension, written
from panelbench.api.measurements import coupon, record
from panelbench.findings import DataError
from panelbench.measurements.exports import stream

T, P, S = compression()
KIP, INCH = 4.4482216, 25.4
BLANK, COUNT = [""] * len(T), np.arange(len(T))
STAMPS = [f"2024-03-01 10:{int(time) // 60:02}:{int(time) % 60:02}" for time in T]
GERMAN = {"delimiter": "\t", "mark": ","}
SERVO_HEAD = (
    "\nErfassung\t\t\tZeit:\t23,5\ts\nLaufzeit\tKanal 1 Kraft Sollwert\tKanal 1 Kraft\tKanal 1 Weg\ns\tkN\tkN\tmm\n"
)

# Each layout's text, and the channels that hold its load and its shortening.
LAYOUTS = {
    "set point and two blocks": (
        "Prüfer:\tNN\nHöhe [mm]:\t100,3\n"
        + "".join(SERVO_HEAD + lines(T[r], -T[r] * 4, -P[r], -S[r], **GERMAN) for r in (slice(80), slice(80, None))),
        "Kanal 1 Kraft", "Kanal 1 Weg",
    ),
    "inches and a command": (
        '"File Path: a, b"\n"Test: Panel"\n\n"Running Time"\t"Axial Displacement Command"\t"Axial Displacement"\t'
        '"Axial Force"\t"Axial Force Abs. Error"\n"sec"\t"in"\t"in"\t"lbf"\t"lbf"\n'
        + lines(T, -S / 25, 1.5 - S / INCH, -1e3 * P / KIP, T % 7, delimiter="\t", form="{:.7g}"),
        "Axial Force", "Axial Displacement",
    ),
    "results table and quotes": (
        'Results Table 1\n,Maximum Force,Displacement at Break\n,(kN),(mm)\n"1","77.0","9.5"\n"2","78.0","9.1"\n\n'
        ",Time,Displacement,Force,Compressive displacement\n,(s),(mm),(kN),(mm)\n"
        + lines(BLANK, T, -S, P, S, form='"{:.4f}"'),
        "Force", "Displacement",
    ),
    "quoted decimal commas": (
        'Tiempo (s),Carga (kN),Desplazamiento (mm)\n' + lines(T, P, S, form='"{:.4f}"', mark=","),
        "Carga", "Desplazamiento",
    ),
    "absolute position": (
        '"Section",5.9,"mm²"\n"Opérateur",""\n"Temps","Position absolue","Effort","Déplacement"\n"s","mm","daN","mm"\n'
        + lines(T, 1.1 * S - 790, 100 * P, S),
        "Effort", "Déplacement",
    ),
    "units in a second header": (
        "Measurement\t\nSeparator\tTab\n***End***\t\n\t\nChannels\t2\t\t\nSamples\t201\t201\t\n"
        "Y_Unit_Label\tNewtons\tmm\t\nX_Dimension\tTime\tTime\t\nX0\t0,0E+0\t0,0E+0\t\n***End***\t\t\t\n"
        "X_Value\tLoad cell (Filtered)\tLVDT\tComment\n" + lines(BLANK, 1e3 * P, S, **GERMAN),
        "Load cell (Filtered)", "LVDT",
    ),
    "rows between units and readings": (
        "Zeit;Kraft;Traversenweg;Standardweg\ns;MN;mm;µm\nT0=10:00;T0=10:00;T0=10:00;T0=10:00\nCH 0;CH 1;CH 2;CH 3\n\n"
        + lines(T, P / 1e3, 1.3 * S, 1e3 * S, delimiter=";", mark=",", form="{:.8f}"),
        "Kraft", "Standardweg",
    ),
    "time stamps and a lateral jack": (
        "Timestamp,Scan,Lateral load_kN,Actuator_load_kip,Stroke_mm,Midspan deflection_mm,EndShortening_mm\n"
        + lines(STAMPS, COUNT, T / 20, P / KIP, 1.2 * S, S**2, S),
        "Actuator_load", "EndShortening",
    ),
    "aligned with spaces": (
        "# rig 2\n# t (s)   P (kN)   u (mm)\n" + lines(T, P, S, delimiter=" ", form="{:12.5f}"), "P", "u",
    ),
    "spaces in the names too": (
        "Scan  Run time [s] Axial force [kN] End shortening [mm]\n" + lines(COUNT, T, P, S, delimiter="  "),
        "Axial force", "End shortening",
    ),
    "volts beside the readings": (
        "Load [V],Load [kN],Stroke [V],Stroke [mm]\n" + lines(P / 200, P, S / 5, S), "Load", "Stroke",
    ),
    "settings under the units": (
        "Zeit\tKraft\tWeg\ns\tkN\tmm\ndt =20 ms\tdt =20 ms\tdt =20 ms\n" + lines(T, P, S, **GERMAN), "Kraft", "Weg",
    ),
    "last reading first": ("Time [s],Load [kN],Stroke [mm]\n" + lines(T[::-1], P[::-1], S[::-1]), "Load", "Stroke"),
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_curve(tmp_path, layout):
    text, load, shortening = LAYOUTS[layout]
    found = record(written(tmp_path, text, encoding="cp1252"))
    assert (found.load_channel, found.shortening_channel, found.n_points) == (load, shortening, 201)
    results = (found.peak_load_kN, found.shortening_at_peak_mm, found.initial_stiffness_kN_per_mm)
    assert results == approx((PEAK, AT_PEAK, STIFFNESS), rel=1e-4)
    assert [each for each in found.findings if each.severity != "note"] == []


def test_record_prints_json_text_and_a_plot(cli, tmp_path):
    path = written(tmp_path, plain_record())
    done = cli("record", path, "--json", "--area", 5000, "--length", 2000, "--E", 200_000, "--p-test", 1100)
    found = json.loads(done.out)
    assert (found["peak_load_kN"], found["shortening_at_peak_mm"], found["n_points"]) == (1000, 5, 201)
    assert (found["stiffness_ratio"], found["buckling_load_kN"]) == (approx(0.5), None)
    assert "disagrees with P_test" in done.err
    done = cli("record", path, "--plot", tmp_path / "curve.svg")
    assert "gradual" in done.out
    assert "Peak, 1000 kN" in (tmp_path / "curve.svg").read_text()


@pytest.mark.parametrize(
    ("header", "says", "options"),
    [
        ("Time [s],Load 1 [kN],Load 2 [kN],Travel [mm]", "may be 'Load 1' or 'Load 2'", ["--load", "load 1"]),
        ("Time [s],Load,Other,Travel [mm]", "no unit", ["--unit", "Load=kN"]),
        ("Time [s],Load [V],Other,Travel [mm]", "Load [V]", ["--unit", "Load=kN"]),
        ("Time [s],Force set point [kN],Other,Travel [mm]", "no load channel", ["--load", "Force set point"]),
        ("Time [s],Load [kN],LVDT 2 [mm],LVDT 1 [mm]", "may be 'LVDT 2' or 'LVDT 1'", ["--shortening", "LVDT 1"]),
        ("Time [s],Load [kN],Other [g],Lateral [mm]", "no displacement channel", ["--shortening", "Lateral [mm]"]),
    ],
)
def test_a_doubt_lists_the_channels_and_an_option_settles_it(cli, tmp_path, header, says, options):
    path = written(tmp_path, f"{header}\n{lines(T, P, S**2, S)}")
    done = cli("record", path)
    assert (done.status, done.out) == (1, "")
    assert says in done.err
    assert "The channels are: Time [s]" in done.err
    assert json.loads(cli("record", path, "--json", *options).out)["peak_load_kN"] == PEAK


def test_two_jacks_with_one_load_get_a_warning(tmp_path):
    found = record(written(tmp_path, "Jack 1 [kN],Jack 2 [kN],Stroke [mm]\n" + lines(P, P, S)))
    assert [finding.column for finding in found.findings if "Jack 2" in finding.message] == ["Jack 1"]


def test_a_file_without_names_is_read_by_column_numbers(tmp_path):
    units = {"column 1": "mm", "column 2": "kN"}
    assert record(written(tmp_path, lines(S, P)), units=units, shortening="column 1").peak_load_kN == PEAK


def test_two_transducers_are_averaged_even_if_one_is_reversed(tmp_path):
    path = written(tmp_path, "Load [kN],East [mm],West [mm]\n" + lines(P, 1.2 * S, 3 - 0.8 * S))
    assert record(path, shortening=["East", "West"]).shortening_at_peak_mm == approx(AT_PEAK)


def test_spikes_and_overloads_are_left_out_with_their_rows(tmp_path):
    load = P.copy()
    load[40], load[120] = 3000, 9.9e37
    found = record(written(tmp_path, "Load [kN],Travel [mm]\n" + lines(load, S)))
    assert (found.peak_load_kN, found.n_spikes) == (PEAK, 1)
    assert {each.row for each in found.findings} == {42, 122}


def test_ending_before_the_peak_warns_and_is_an_error_if_the_file_is_cut(cli, tmp_path):
    early = "\n".join(plain_record().splitlines()[:60]) + "\n"
    done = cli("record", written(tmp_path, early), "--json")
    assert (done.status, json.loads(done.out)["peak_reached"]) == (0, False)
    assert "ends before a peak" in done.err
    done = cli("record", written(tmp_path, early + "177.0,73"))
    assert done.status == 1
    assert "truncated" in done.err


@pytest.mark.parametrize("options", [["--decimal", "x"], ["--area", "5"], ["--p-test", "-1"], ["--unit", "kN"]])
def test_wrong_flags_are_bad_usage(cli, tmp_path, options):
    assert cli("record", written(tmp_path, plain_record()), *options).status == 2


STRAIN, STRESS = tension()
COUPONS = {
    "area given": (
        "Travel;Load;Extensometer\n(mm);(kN);(%)\n"
        + lines(
            90 * STRAIN, STRESS / 10, np.where(STRAIN < 0.04, 100 * STRAIN - 0.07, np.nan), delimiter=";", mark=","
        ),
        ["--area", 100],
    ),
    "area stated": (
        "Specimen : Final area,60,mm^2\nSpecimen : Area,100,mm^2\nLoad (N),Strain (mm/mm)\n"
        + lines(100 * STRESS, STRAIN),
        [],
    ),
    "sizes stated": (
        "Probendicke a0;5;mm\nProbenbreite b0;20;mm\nMesslänge;50;mm\nTraversenweg;Standardweg;Standardkraft\nmm;mm;N\n"
        + lines(70 * STRAIN + STRESS / 500, 50 * STRAIN, 100 * STRESS, delimiter=";"),
        [],
    ),
    "stress in ksi": (
        "Strain [microstrain],Stress [ksi],True stress [ksi]\n" + lines(1e6 * STRAIN, STRESS / 6.894757, STRESS / 6),
        [],
    ),
    "extension": (
        "Load [kN],Extension [mm]\n" + lines(-STRESS / 10, -80 * STRAIN),
        ["--area", 100, "--gauge-length", 80],
    ),
}


@pytest.mark.parametrize("layout", COUPONS)
def test_every_coupon_layout_gives_the_same_steel(cli, tmp_path, layout):
    text, options = COUPONS[layout]
    done = cli("coupon", written(tmp_path, text), "--json", *options)
    found = json.loads(done.out)
    assert [found[key] for key in ("E_MPa", "ReH_MPa", "Rp02_MPa", "Rm_MPa")] == approx(
        [200_000, 380, 360, 500], rel=1e-4
    )
    assert done.err == ""


def test_a_coupon_says_what_it_lacks(cli, tmp_path):
    path = written(tmp_path, COUPONS["extension"][0])
    done = cli("coupon", path)
    assert done.status == 1
    assert "--area" in done.err
    done = cli("coupon", path, "--area", 100, "--json", "--plot", tmp_path / "empty.svg")
    assert (json.loads(done.out)["E_MPa"], json.loads(done.out)["Rm_MPa"]) == (None, approx(500))
    assert "--gauge-length" in done.err
    done = cli("coupon", path, "--area", 100, "--gauge-length", 20, "--plot", tmp_path / "curve.svg")
    assert "50 GPa is not that of steel" in done.err
    assert "Rp0.2" in (tmp_path / "curve.svg").read_text()


def damaged(content, rng):
    pieces = [
        b"\n",
        b",",
        b";",
        b"\t",
        b'"',
        b"-",
        b"1e999",
        b"1e308",
        b"nan",
        b"\xff",
        b"\0",
        b"\r",
        b"[",
        b"0,0,0\n" * 30,
    ]
    for _ in range(rng.integers(1, 6)):
        at = int(rng.integers(len(content) + 1) if rng.random() < 0.5 else rng.integers(min(len(content), 300) + 1))
        content = [
            content[:at],
            content[:at] + content[at + int(rng.integers(1, 200)) :],
            content[:at] + pieces[rng.integers(len(pieces))] + content[at:],
            content[:at] + rng.bytes(3) + content[at:],
            content + content[:at],
            content.replace(content[at : at + 1] or b"?", pieces[rng.integers(len(pieces) - 1)]),
        ][rng.integers(6)]
    return content


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(6))
def test_a_damaged_file_gives_a_result_or_a_message(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(stream, "FIRST_PIECE", 2000)
    rng = np.random.default_rng(seed)
    samples = [(record, text) for text, *_ in LAYOUTS.values()] + [(coupon, text) for text, _ in COUPONS.values()]
    for reduce, text in samples * 2:
        try:
            found = reduce(written(tmp_path, damaged(text.encode(), rng)))
        except DataError as error:
            assert all(each.file and each.message for each in error.findings)
        else:
            assert np.isfinite(found.peak_load_kN if reduce is record else found.Rm_MPa)
