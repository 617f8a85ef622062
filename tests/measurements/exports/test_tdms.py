import sys

import numpy as np
import pytest
from pytest import approx

from machines import AT_PEAK, PEAK, compression
from panelbench.api.measurements import record
from panelbench.findings import DataError
from panelbench.measurements.exports.reader import read_record

nptdms = pytest.importorskip("nptdms")
T, P, S = compression()


def write(folder, *channels):
    """Each channel is its group, name, readings, unit and time step."""
    objects = []
    for group, name, values, unit, step in channels:
        properties = {"unit_string": unit} | ({"wf_increment": step, "wf_start_offset": 0.0} if step else {})
        objects.append(nptdms.ChannelObject(group, name, values, properties))
    with nptdms.TdmsWriter(folder / "rig.tdms") as writer:
        writer.write_segment([nptdms.RootObject({"Area [mm2]": 60.0}), *objects])
    return folder / "rig.tdms"


def test_groups_with_their_own_rates_share_the_fastest_clock(tmp_path):
    path = write(tmp_path, ("Jack", "Load", 1e3 * P, "Newtons", 3.0), ("Dials", "LVDT", S[::4], "mm", 12.0))
    found = record(path)
    assert (found.peak_load_kN, found.shortening_at_peak_mm, found.n_points) == approx((PEAK, AT_PEAK, 201))
    read = read_record(path, "rig.tdms")
    assert (read.channels[-1].values, read.preamble) == (approx(T), [("Area [mm2]", "60.0")])


def test_runs_with_the_same_channels_need_their_group(tmp_path):
    runs = [(run, name, values, "", None) for run, size in (("Trial", 0.2), ("Test", 1))
            for name, values in (("Load [kN]", size * P), ("Stroke [mm]", S))]  # fmt: skip
    with pytest.raises(DataError, match=r"Test, Trial.*--sheet"):
        record(write(tmp_path, *runs))
    assert record(tmp_path / "rig.tdms", sheet="Test").peak_load_kN == PEAK


def test_stamps_are_a_clock_and_a_channel_that_cannot_be_matched_is_named(tmp_path):
    stamps = np.datetime64("2024-03-01T10:00") + (1e6 * T).round().astype("timedelta64[us]")
    path = write(
        tmp_path, ("G", "Stamp", stamps, "", None), ("G", "Load", P, "kN", None), ("G", "Heat", P[:9], "", None)
    )
    read = read_record(path, "rig.tdms")
    assert (list(map(str, read.channels)), read.channels[0].values) == (["Stamp [s]", "Load [kN]"], approx(T))
    assert [(found.severity, found.column) for found in read.findings] == [("warning", "Heat")]


@pytest.mark.parametrize("size", [10, 60, -800])
def test_a_cut_file_says_so(tmp_path, size):
    path = write(tmp_path, ("G", "Load", P, "kN", 3.0), ("G", "Stroke", S, "mm", 3.0))
    path.write_bytes(path.read_bytes()[:size])
    if size < 0:
        assert read_record(path, "rig.tdms").cut_short
    else:
        with pytest.raises(DataError, match=r"cut short|no readings"):
            read_record(path, "rig.tdms")


def test_without_the_package_the_message_names_the_extra(tmp_path, monkeypatch):
    path = write(tmp_path, ("G", "Load", P, "kN", 3.0))
    monkeypatch.setitem(sys.modules, "nptdms", None)
    with pytest.raises(DataError, match=r"panelbench\[tdms\]"):
        record(path)
