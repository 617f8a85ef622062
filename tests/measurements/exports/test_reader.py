import numpy as np
import pytest
import xlsxwriter
from pytest import approx

from machines import compression, lines, plain_record, written
from panelbench.findings import DataError
from panelbench.measurements.exports import reader, stream
from panelbench.measurements.exports.preamble import preamble_value


def read(folder, text, encoding="utf-8", **options):
    return reader.read_record(written(folder, text, encoding=encoding), "record.csv", **options)


@pytest.fixture
def small_pieces(monkeypatch):
    """So that a small file takes the fast way of a large one."""
    monkeypatch.setattr(stream, "FIRST_PIECE", 2000)
    monkeypatch.setattr(stream, "PIECE", 30_011)


@pytest.mark.parametrize("seed", range(30))
def test_any_dialect_gives_the_same_readings(tmp_path, small_pieces, seed):
    rng = np.random.default_rng(seed)
    delimiter = str(rng.choice([",", ";", "\t", "|", "   "]))
    mark = "." if delimiter == "," else str(rng.choice([".", ","]))
    end = str(rng.choice(["", delimiter.strip(" ")])) + str(rng.choice(["\n", "\r\n", "\r"]))
    form = str(rng.choice(["{:.5f}", "{:+.7E}", "{: 12.5f}"]))
    values = rng.normal(0, 300, (3, 3000)).round(4)
    header = lines(["Zeit", "s"], ["Kraft", "kN"], ["Länge", "µm"], delimiter=delimiter, end=end)
    blocks = [
        lines(*part, delimiter=delimiter, mark=mark, form=form, end=end) for part in np.split(values, [900, 2500], 1)
    ]
    text = f"Prüfung{end}Breite{delimiter}12{delimiter}mm{end}" + "".join(end + header + block for block in blocks)
    record = read(tmp_path, text, str(rng.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])))
    assert list(map(str, record.channels)) == ["Zeit [s]", "Kraft [kN]", "Länge [µm]"]
    assert np.array([channel.values for channel in record.channels]) == approx(values)
    assert record.rows[[0, 900, -1]].tolist() == [6, 909, 3011]
    assert record.findings == []


def test_faults_deep_in_a_large_file_are_placed(tmp_path, small_pieces):
    rows = plain_record(3001).splitlines()
    rows[1500], rows[2000], rows[2500] = "300.0,OVER,5.0", "Operator paused the test", ""
    record = read(tmp_path, "\n".join(rows) + "\n")
    load = record.channels[1]
    assert (load.unreadable, load.first_unreadable.row, load.first_unreadable.value) == (1, 1501, "OVER")
    assert [(found.severity, found.row) for found in record.findings] == [("warning", 2001)]
    assert np.isfinite(load.values).sum() == 2998
    assert record.rows[-1] == 3002


def test_blocks_are_joined_by_name_and_unit_without_the_peak_block(tmp_path):
    time, load, travel = compression()
    text = (
        "Time\tForce\tTravel\ns\tkN\tmm\n" + lines(time[:150], load[:150], travel[:150], delimiter="\t")
        + "\nPeaks\nTravel\tForce\nmm\tkN\n9\t2000\n0\t0\n"
        + "\nTIME\tTravel\tForce\ns\tmm\tN\n" + lines(time[150:], travel[150:], 1e3 * load[150:], delimiter="\t")
    )  # fmt: skip
    record = read(tmp_path, text)
    assert record.channels[1].values == approx(load)
    assert [found.severity for found in record.findings] == ["note"]


def test_readings_without_units_do_not_borrow_those_of_a_results_table(tmp_path):
    text = "Peak [kN],Break [kN],Slope [kN/mm]\n1,2,3\nTime,Load,Travel\n" + lines(*compression())
    assert list(map(str, read(tmp_path, text).channels)) == ["Time [no unit]", "Load [no unit]", "Travel [no unit]"]


def test_text_channels_and_equal_names_are_kept(tmp_path, small_pieces):
    time, load, _ = compression(2001)
    text = "Step,Load [kN],Load [kip],Time [s]\n" + lines(["ramp, up".join('""')] * 2001, load, load / 4.448, time)
    table = read(tmp_path, text).to_arrow()
    assert table.column_names == ["Step", "Load [kN]", "Load [kip]", "Time"]
    assert table["Step"].unique().to_pylist() == ["ramp, up"]
    assert table.schema.field("Time").metadata == {b"unit": b"s"}


@pytest.mark.parametrize("last", ["601.0", "601.0,59", "601.0,599.00000,", "601.0,599.00000,1", "601.0,599.0,-"])
def test_a_cut_last_line_is_left_out(tmp_path, last):
    record = read(tmp_path, plain_record() + last)
    assert (len(record.rows), record.cut_short) == (201, True)


@pytest.mark.parametrize("tail", ["", "\0" * 5000, "\x1a", "\nEnd of test", "\nMax,1000,10\nMin,0,0\n"])
def test_a_whole_last_line_is_kept_whatever_follows(tmp_path, tail):
    record = read(tmp_path, plain_record().rstrip() + tail)
    assert (len(record.rows), record.cut_short) == (201, False)


def test_an_open_decimal_mark_is_reported_until_it_is_named(tmp_path):
    text = "Load [N];Travel [um]\n1,250;10\n2,500;20\n3,750;30\n"
    assert "ambiguous" in read(tmp_path, text).channels[0].first_unreadable.message
    assert read(tmp_path, text, decimal=",").channels[0].values.tolist() == [1.25, 2.5, 3.75]
    assert read(tmp_path, text, decimal=".").channels[0].values.tolist() == [1250, 2500, 3750]


def test_the_sheet_with_readings_is_found(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "test.xlsx") as book:
        book.add_worksheet("About").write_row(0, 0, ["Width", 12, "mm"])
        sheet = book.add_worksheet("Data")
        for place, (name, values) in enumerate(zip(["t [s]", "F [kN]", "u [mm]"], compression(), strict=True)):
            sheet.write_column(2, place + 1, [name, *values])
    record = reader.read_record(tmp_path / "test.xlsx", "test.xlsx")
    assert record.channels[2].values == approx(compression()[1])
    assert record.rows[0] == 4
    assert reader.read_record(tmp_path / "test.xlsx", "test.xlsx", sheet="data").rows[0] == 4


def test_percentages_are_read_as_the_sheet_shows_them_typed_or_calculated(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "test.xlsx") as book:
        sheet, percent = book.add_worksheet(), book.add_format({"num_format": "0.0%"})
        sheet.write_row(0, 0, ["Load [kN]", "Typed [%]", "Calculated [%]", "Plain [mm/mm]"])
        for row in range(1, 4):
            sheet.write_row(row, 0, [10 * row])
            sheet.write_row(row, 1, [row / 1000] * 3, percent)
            sheet.write_formula(row, 2, f"=B{row + 1}", percent, row / 1000)
    _, typed, calculated, plain = reader.read_record(tmp_path / "test.xlsx", "test.xlsx").channels
    assert typed.values.tolist() == calculated.values.tolist() == [0.1, 0.2, 0.3]
    assert plain.values.tolist() == [0.001, 0.002, 0.003]


@pytest.mark.parametrize(
    "line", ["Area,0.6,cm^2", "Specimen : Area,60,mm2,,", "Area [mm²]:,60", "# Area = 60 mm^2", '"Area","60,0","mm²"']
)
def test_preamble_values(tmp_path, line):
    record = read(tmp_path, f"Final area,30,mm^2\n{line}\n{plain_record()}")
    assert preamble_value(record, "area", "mm^2") == approx(60)
    assert preamble_value(record, "width", "mm") is None


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"", "empty"),
        (np.random.default_rng(0).bytes(5000), "binary"),
        (b"Time [s],Load [kN]\n", "no table of readings"),
        (b"Some prose.\n" * 50, "no table of readings"),
        (b"1," * 700_000, "longer than"),
        ((b"1," * 1500 + b"\n") * 3, "columns"),
        (b"Load,Travel\nkN,mm\n" + b"12,5,0,25\n" * 20, "do not fit"),
        (b"PK\x03\x04" + b"x" * 200, "workbook"),
    ],
    ids=range(8),
)
def test_what_is_no_record_is_refused(tmp_path, content, says):
    with pytest.raises(DataError, match=says):
        read(tmp_path, content)


def test_a_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "MAX_RECORD_BYTES", 1000)
    with pytest.raises(DataError, match="limit"):
        read(tmp_path, plain_record())
