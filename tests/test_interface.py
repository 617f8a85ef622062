"""Programs written for a release keep working, and editors see the public names."""

import json
import shutil
import subprocess
import sys

import panelbench
from interface import interface
from specimens import ROOT


def test_all_that_a_release_offered_is_still_offered(published_workspace, tmp_path, monkeypatch):
    """Never edit a file of `releases/` to make this pass: put back what has gone."""
    monkeypatch.chdir(shutil.copytree(published_workspace, tmp_path / "w"))
    now, gone = interface(), []
    for path in sorted((ROOT / "tests/releases").glob("*.json")):
        for place, names in json.loads(path.read_text("utf-8")).items():
            lost = [name for name in names if name not in now.get(place, ())]
            gone += [f"{place}: {', '.join(lost)}"] if lost or place not in now else []
    assert not gone, "\n".join(gone)


def test_a_type_checker_sees_every_public_name(tmp_path):
    lines = [f"reveal_type(panelbench.{name})" for name in panelbench.__all__]
    use = ["reveal_type(panelbench.record('a.csv').peak_load_kN)", "panelbench.compare(wher='beta > 2')"]
    (tmp_path / "use.py").write_text("\n".join(["import panelbench", *lines, *use, "panelbench.nothing"]))
    # With the project's settings and cache, which `make test` has just filled.
    checker = [sys.executable, "-m", "mypy", "pipeline", tmp_path / "use.py"]
    said = subprocess.run(checker, cwd=ROOT, capture_output=True, encoding="utf-8").stdout
    types = [line.partition("Revealed type is ")[2] for line in said.splitlines() if "Revealed type" in line]
    assert len(types) == len(lines) + 1, said
    assert '"Any"' not in types
    assert types[-1].endswith('float"')
    assert 'Unexpected keyword argument "wher"' in said
    assert 'has no attribute "nothing"' in said


def test_the_type_of_every_result_is_public():
    results = {getattr(getattr(panelbench, name), "__annotations__", {}).get("return") for name in panelbench.__all__}
    own = {kind.__name__ for kind in results if getattr(kind, "__module__", "").startswith("panelbench")}
    assert "RecordResult" in own
    assert own <= set(panelbench.__all__)


def test_the_package_and_its_help_load_no_heavy_library():
    script = "import sys, panelbench.cli.main; print(*{'numpy', 'pandas', 'pydantic', 'matplotlib'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
