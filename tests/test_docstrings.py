"""Every public name is documented in full, and its example runs."""

import dataclasses
import doctest
import inspect
import shutil
import tempfile

import pytest

from python_reference import entries, public, sections
from specimens import PUBLISHED, ROOT, random_table
from synthetic_campaigns import errors, predicted, with_results, write_campaign

PUBLIC = public()
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
NEED_NUMERICAL_CASES = ("TwoStep",)


def documented(value, *headings):
    parts = sections(value)
    return {name for heading in headings for names, _, _ in entries(parts.get(heading, "")) for name in names}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_parameters_and_what_it_returns(name):
    function = PUBLIC[name]
    assert documented(function, "Parameters") == set(inspect.signature(function).parameters)
    assert all(description for _, _, description in entries(sections(function)["Parameters"]))
    assert documented(function, "Returns")


@pytest.mark.parametrize("name", [name for name in PUBLIC if name not in FUNCTIONS])
def test_a_class_documents_its_fields(name):
    kind = PUBLIC[name]
    own = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else getattr(kind, "_fields", ())
    assert {field for field in own if field[0] != "_"} <= documented(kind, "Parameters", "Attributes")


@pytest.fixture(scope="module")
def with_tests(published_workspace, tmp_path_factory):
    """A copy, since an example may write."""
    return shutil.copytree(published_workspace, tmp_path_factory.mktemp("examples") / "workspace")


@pytest.fixture
def with_cases(tmp_path):
    """The published tests, and synthetic stand-ins for the numerical cases."""
    for name in PUBLISHED:
        shutil.copytree(ROOT / "raw" / name, tmp_path / "raw" / name)
    cases = with_results(random_table(20), "csa-s16", errors(20, 1.1, 0.05))
    write_campaign(tmp_path, "cases", cases, 'kind = "numerical"')
    return predicted(tmp_path, "methods: {only: [csa-s16]}\nstats: {synthetic: true}\n").root


@pytest.mark.xdist_group("examples")
@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs(name, request, tmp_path, monkeypatch):
    monkeypatch.chdir(request.getfixturevalue("with_cases" if name in NEED_NUMERICAL_CASES else "with_tests"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    example, said = doctest.DocTestParser().get_doctest(sections(PUBLIC[name])["Examples"], {}, name, None, None), []
    failed, attempted = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(example, out=said.append)
    assert not failed, "".join(said)
    assert attempted == len(example.examples) > 0
