import subprocess
import sys

import pint
import pytest

from panelbench.files.units import UnitError, factor, split_header

PINT = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("spellings", "meant", "target"),
    [
        ('in|in.|inch|"|IN', "inch", "mm"),
        ("m|M|metre", "meter", "mm"),
        ("µm|um|micron", "micrometer", "mm"),
        ("ft", "foot", "mm"),
        ("mil", "thou", "mm"),
        ("MPa|N/mm²|N/mm2|N/mm^2|n / mm**2|MN/m2|mpa", "MPa", "MPa"),
        ("GPa|kN/mm2", "GPa", "MPa"),
        ("kg/mm2|kgf/mm²|kp/mm2", "kgf/mm**2", "MPa"),
        ("ksi|KSI|kip/in2", "ksi", "MPa"),
        ("psi|lb/in²", "psi", "MPa"),
        ("bar", "bar", "MPa"),
        ("kip|kips", "kip", "kN"),
        ("lb|lbf", "lbf", "kN"),
        ("tf|t|tonne", "metric_ton_force", "kN"),
        ("ton_force|short tons", "short_ton_force", "kN"),
        ("t/cm2|tf/cm²", "metric_ton_force/cm**2", "MPa"),
        ("MN", "MN", "kN"),
        ("mN", "mN", "kN"),
        ("kNm|kN·m|kN m|kN-m|kN.m|KNM|kN*m", "kN*m", "kN*m"),
        ("Nm|N·m", "N*m", "kN*m"),
        ("kip-ft|ft-kips|kip·ft", "kip*ft", "kN*m"),
        ("kJ/mm", "kJ/mm", "J/mm"),
        ("cm4|cm⁴", "cm**4", "mm^4"),
        ("%", "percent", ""),
        ("µε|microstrain|µm/m|µ|μST|×10⁻⁶|x10-6|10^-6", "ppm", ""),
    ],
)
def test_spellings_agree_with_pint(spellings, meant, target):
    expected = PINT.Quantity(1, meant).m_as(target)
    assert [factor(each, target) for each in spellings.split("|")] == pytest.approx(
        [expected] * len(spellings.split("|"))
    )


@pytest.mark.parametrize(
    ("spelling", "target", "cause"),
    [("tons", "kN", "metric, a long or a short"), ("kN", "mm", "cannot be converted"), ("blob", "mm", "cannot"),
     ("furlongz", "mm", "not a known"), ("9**9**9**9", "mm", "not a known"), ("°C", "", "not a known")],
)  # fmt: skip
def test_refused_units(spelling, target, cause):
    with pytest.raises(UnitError, match=cause):
        factor(spelling, target)


@pytest.mark.parametrize(
    ("header", "parts"),
    [("t [mm]", ("t", "mm")), ("fy (ksi)", ("fy", "ksi")), ("t, mm", ("t", "mm")), ("t in mm", ("t", "mm")),
     ("P_test_kN", ("P_test", "kN")), ("fy N/mm2", ("fy", "N/mm2")), ("b/t", ("b/t", "")),
     ("sigma_y", ("sigma_y", ""))],
)  # fmt: skip
def test_split_header(header, parts):
    assert split_header(header) == parts


def test_usual_spellings_do_not_start_pint():
    code = "import sys, panelbench.files.units as u; u.factor('kg/mm2', 'MPa'); sys.exit('pint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("spelling", "target", "meant"),
    [("tons", "kN", "{}"), ("tsi", "MPa", "{}/in**2"), ("t/in2", "MPa", "{}/in**2"), ("tf/in²", "MPa", "{}/in**2"),
     ("tons/sq.in", "MPa", "{}/in**2"), ("T/ft2", "MPa", "{}/ft**2"), ("ft-t", "kN*m", "{}*ft")],
)  # fmt: skip
def test_an_ambiguous_ton_is_refused_and_each_spelling_advised_is_accepted(spelling, target, meant):
    with pytest.raises(UnitError, match="short ton: write") as refusal:
        factor(spelling, target)
    advised = str(refusal.value).partition("write ")[2].removesuffix(".").replace(" or", ",").split(", ")
    tons = ("metric_ton_force", "long_ton_force", "short_ton_force")
    expected = [PINT.Quantity(1, meant.format(ton)).m_as(target) for ton in tons]
    assert [factor(each, target) for each in advised] == pytest.approx(expected)
