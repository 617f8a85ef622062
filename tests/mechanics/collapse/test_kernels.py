"""The kernels as plain Python: each hand-written Jacobian against finite differences, and the linear solver."""

import numpy as np
import pytest

from panelbench.conversion import to_loads, to_panels
from panelbench.mechanics.collapse import members
from panelbench.mechanics.collapse.analysis import analyse
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.mechanics.collapse.cell import Ending
from panelbench.mechanics.collapse.kernels import cell as cell_kernel
from panelbench.mechanics.collapse.kernels import strut as strut_kernel
from panelbench.mechanics.collapse.kernels.algebra import solve
from panelbench.mechanics.collapse.kernels.plasticity import _radial_return
from panelbench.mechanics.collapse.paths import follow_cell, follow_strut
from panelbench.mechanics.collapse.restraint import tripping_of
from panelbench.mechanics.collapse.shapes import Series, plate_cells, tripping_cells
from panelbench.mechanics.imperfections import imperfections_of
from panelbench.methods.engine.prediction import cases_of
from specimens import table


def check_jacobian(kernel, structure, q, plastic, outputs, tolerance):
    """Central differences of the residuals and outputs along two random directions, which involve every column."""
    n, rng = len(q), np.random.default_rng(0)

    def assembled(at):
        system, out = np.zeros((n, n + 2)), np.zeros((outputs, n + 1))
        kernel.assemble(structure, at, plastic, np.empty_like(plastic), system, out, kernel.allocate(structure))
        return np.vstack([system[: n - 1, : n + 1], out])

    jacobian = assembled(q)[:, :n]
    for direction in rng.normal(size=(2, n)):
        difference = (assembled(q + 1e-7 * direction) - assembled(q - 1e-7 * direction))[:, n] / 2e-7
        assert (np.abs(jacobian @ direction - difference) <= tolerance * np.abs(jacobian) @ np.abs(direction)).all()


def in_double_precision(cell):
    """Plain Python would multiply single-precision shapes in single precision, where the compiled code does not."""
    plate, stiffener = (
        part._replace(membrane=part.membrane.astype(float), bending=part.bending.astype(float))
        for part in (cell.plate, cell.stiffener)
    )
    return cell._replace(plate=plate, stiffener=stiffener)


@pytest.mark.parametrize("kind", ["plate", "plate under a growing load", "tripping angle"])
def test_a_cells_tangent_stiffness_is_the_derivative_of_its_residual(kind, monkeypatch):
    """The state is a step beyond a buckled and partly yielded one. The tangent is stored in single precision."""
    frame = table(stiffener="angle", tau=60.0, sigma_y=20.0)
    p = to_panels(frame)
    imperfections = imperfections_of(p)
    if kind == "tripping angle":
        (cell,) = tripping_cells(p, tripping_of(p, imperfections), asymmetric=True)
    else:
        (cell,) = plate_cells(p, p.b, imperfections, Series(sheared=True), to_loads(frame, p, np.zeros(1)))
    path = follow_cell(cell._replace(held=0 * cell.held), end=1.2)
    assert np.abs(path.plastic).max() > 0.1
    q = 1.02 * path.q[-1] + 0.01 * np.random.default_rng(1).normal(size=len(cell.initial))
    if kind == "plate under a growing load":
        cell, q = cell.loaded(cell.held, cell.held, Ending()), np.append(q, 0.5)
    monkeypatch.setattr(cell_kernel, "inner_products", lambda left, right, out: np.copyto(out, left @ right.T))
    check_jacobian(cell_kernel, in_double_precision(cell), q, path.plastic, 2, tolerance=1e-4)


@pytest.mark.parametrize("ends", ["sniped", "continuous"])
def test_a_struts_tangent_stiffness_is_the_derivative_of_its_residual(ends, monkeypatch):
    """An angle with hardening, pressure and an overall buckle, just beyond the end of its path: every term acts."""
    struts = []
    monkeypatch.setattr(members, "follow_strut", lambda s, *a, **k: struts.append(s) or follow_strut(s, *a, **k))
    hardening = {"E_hardening": 3000.0, "strain_hardening": 0.002}
    frame = table(stiffener="angle", ends=ends, w0_stiffener=-3.0, pressure=-0.02, **hardening)
    cases = cases_of(frame)
    analyse(cases.panels, cases.path, resolution=Resolution(elements=4))
    strut = struts[-1]
    path = follow_strut(strut._replace(held=strut.held.times(0.0)))
    assert strut.averaged_strains(path.q[-1:]).max() > 1
    strut = strut._replace(
        held=strut.held._replace(destabilising=0.3),
        growing=strut.growing._replace(destabilising=0.2, moment=0.5 * strut.held.moment),
        span=strut.span._replace(plate_shear=0.1),
    )
    q = path.q[-1] + 0.05 * np.random.default_rng(1).normal(size=path.q.shape[1])
    check_jacobian(strut_kernel, strut, q, path.plastic, 0, tolerance=1e-6)


def test_the_tangent_of_the_return_to_the_yield_surface_is_its_derivative():
    moduli, weights, trial = np.array([0.71, 0.38, 0.38]), (1.0, 3.0, 3.0), np.array([-0.9, -0.6, 0.3])
    stress, tangent = _radial_return(tuple(trial), tuple(moduli), weights)
    changes = [
        [_radial_return(tuple(trial + s * d), tuple(moduli), weights)[0] for s in (1e-6, -1e-6)]
        for d in np.diag(moduli)
    ]
    assert np.dot(weights, np.square(stress)) == pytest.approx(1, abs=1e-8)
    assert np.array(tangent) == pytest.approx(-np.diff(changes, axis=1)[:, 0] / 2e-6, abs=1e-6)


@pytest.mark.parametrize("n", [3, 8, 11])
def test_the_linear_solver_agrees_with_lapack(n):
    system, solutions = np.random.default_rng(n).normal(size=(n, n + 2)), np.empty((2, n))
    assert solve(system.copy(), *solutions) == np.sign(np.linalg.det(system[:, :n]))
    assert pytest.approx(np.linalg.solve(system[:, :n], system[:, n:])) == solutions.T
