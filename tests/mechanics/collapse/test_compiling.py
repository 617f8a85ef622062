"""The cache of the compiled kernels."""

import runpy

import pytest

from panelbench.mechanics.collapse.cell import Part
from panelbench.mechanics.collapse.kernels import cell, compiling, plasticity, strut
from panelbench.mechanics.collapse.kernels.compiling import Compiled, fingerprint
from panelbench.mechanics.collapse.strut import Span


@pytest.mark.parametrize(
    ("function", "owner", "name", "value"),
    [
        (cell.assemble, plasticity, "DEPTHS", plasticity.DEPTHS * 1.01),
        (cell.has_ended, cell, "MODE_JUMP", 0.5),
        (cell.assemble, Part, "_fields", Part._fields[::-1]),
        (strut.assemble, strut, "STRAINS", strut.STRAINS * 1.01),
        (strut.assemble, strut, "REVERSIBLE", 3),
        (strut.assemble, strut, "add", strut.dot),
        (strut.assemble, Span, "_fields", Span._fields[::-1]),
        (strut.assemble, compiling, "OPTIONS", {}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_hash_follows_all_that_is_compiled_in(function, owner, name, value, monkeypatch):
    before = fingerprint(function)
    assert fingerprint(function) == before
    monkeypatch.setattr(owner, name, value)
    assert fingerprint(function) != before


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_compiled_again(tmp_path, damaged):
    source = tmp_path / "doubling.py"
    source.write_text("def doubled(x):\n    return 2 * x\n")

    def run():
        doubled = Compiled(runpy.run_path(str(source), run_name="__main__")["doubled"], "doubled")
        assert doubled(4.0) == 8.0
        return doubled

    (file,) = run().folder.glob(damaged)
    file.write_bytes(file.read_bytes()[:-20])
    assert run().dispatcher.stats.cache_misses
    assert run().dispatcher.stats.cache_hits
