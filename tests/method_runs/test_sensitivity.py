import numpy as np
import pytest

from panelbench.method_runs.sensitivity import MOST_SPECIMENS, elasticities
from panelbench.methods.engine.declaration import Method, Result
from specimens import table


def found(calculate, specimens, variables, **declared):
    method = Method(id="m", title="", reference="", calculate=calculate, **declared)
    return elasticities(method, {}, specimens.assign(campaign="c", design=specimens["specimen"]), variables)


def test_elasticities_of_a_plate_load_are_its_exponents():
    """Von Kármán's plate carries 1.9 t² √(E·fy), whatever its width."""
    plate = table(stiffener="none", P_test=1000.0, B=700.0)
    von_karman = lambda p, *_: Result(strength=1.9 * p.fy_plate / p.beta)  # noqa: E731
    rows = found(von_karman, plate, ["fy", "E", "t", "b"], stiffeners=("none",))
    assert rows["elasticity"].tolist() == pytest.approx([0.5, 0.5, 2, 0], abs=1e-9)


def test_the_moment_grows_with_the_axial_load_as_in_the_test():
    """Where both terms of a check go with 1 / fy, so does the failure load; with the moment held it would not."""

    def check(p, loads, _):
        return Result(usage=(loads.sigma + loads.M / 4e5) / p.fy_plate)

    rows = found(check, table(P_test=1500.0, M=60.0), ["fy"], loads=("M",))
    assert rows["elasticity"].tolist() == pytest.approx([1])


def test_few_of_many_specimens_are_used_whatever_their_order():
    many = table(specimen=[f"S{i}" for i in range(100)], t=np.linspace(8, 20, 100), P_test=2000.0)
    first, second = (found(lambda p, *_: Result(strength=p.fy_mean), rows, ["t"]) for rows in (many, many[::-1]))
    assert len(first) == MOST_SPECIMENS
    assert first.equals(second)
