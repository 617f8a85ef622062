"""A model as the text of a CalculiX input file. It holds numbers only: no name of a user's reaches it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelbench.fe.case import Case, Steel
from panelbench.fe.constraints import Sum
from panelbench.fe.model import Model

PARTS = ("PLATE", "WEB", "FLANGE")
# Steel with no hardening gets this share of E, since the solver needs some.
LEAST_HARDENING = 1e-4
# An increment may be cut back to this share of its size before the run is given up.
LEAST_INCREMENT = 0.002
HELD_INCREMENTS = 3
# Largest residual force over the mean nodal force, and largest correction over the increment of displacement.
FORCE_TOLERANCE, CORRECTION_TOLERANCE = 0.02, 0.2


class Stretch(NamedTuple):
    """A step of the analysis: the spring's far end moves to `end` by at most `increment`, both over `Model.reach`."""

    end: float
    increment: float


def extra_nodes(model: Model) -> tuple[int, int, int]:
    """The nodes that carry the held loads, the growing loads, and the spring's far end. Files count from 1."""
    first = model.supports.next_node + 1
    return first, first + 1, first + 2


def deck_of(model: Model, stretches: Sequence[Stretch], origin: float = 0.0) -> str:
    """`origin` is where the spring's far end starts, over `Model.reach`."""
    parts = (
        _geometry(model),
        _materials(model),
        _constraints(model),
        _residual(model),
        _steps(model, stretches, origin),
    )
    return "\n".join(line for part in parts for line in part) + "\n"


def _number(value: float) -> str:
    """CalculiX reads 20 characters, and takes a spring's stiffness for an integer unless it has a point."""
    return f"{value:.10e}"


def _dof(dof: int) -> str:
    return f"{dof // 3 + 1},{dof % 3 + 1}"


def _geometry(model: Model) -> Iterator[str]:
    yield "** Collapse analysis written by panelbench. N, mm, MPa; x along the span, z towards the stiffener."
    yield f"** Node {extra_nodes(model)[1]} takes the growing loads: its *CLOAD less the pull of the spring CONTROL is"
    yield f"** {_number(model.force)} times the load factor."
    yield "*NODE,NSET=NALL"
    for number, place in enumerate(model.nodes.round(8), 1):
        yield f"{number},{','.join(f'{value:.8f}' for value in place)}"
    _, loaded, driver = extra_nodes(model)
    yield from (f"{number},0,0,0" for number in range(len(model.nodes) + 1, driver + 1))
    for part in np.unique(model.mesh.part):
        yield f"*ELEMENT,TYPE=C3D20R,ELSET={PARTS[part]}"
        for brick in np.flatnonzero(model.mesh.part == part):
            nodes = [str(node + 1) for node in model.mesh.bricks[brick]]
            yield f"{brick + 1},{','.join(nodes[:15])},\n{','.join(nodes[15:])}"
    yield f"*ELEMENT,TYPE=SPRING2,ELSET=CONTROL\n{len(model.mesh.bricks) + 1},{loaded},{driver}"
    yield f"*SPRING,ELSET=CONTROL\n1,1\n{_number(model.stiffness)}"


def _materials(model: Model) -> Iterator[str]:
    case = model.case
    for part in np.unique(model.mesh.part):
        name = PARTS[part]
        yield f"*MATERIAL,NAME={name}\n*ELASTIC\n{_number(case.E)},{_number(case.nu)}\n*PLASTIC"
        yield from (f"{_number(stress)},{_number(strain)}" for stress, strain in _flow(case, case.steels[part]))
        yield f"*SOLID SECTION,ELSET={name},MATERIAL={name}"


def _flow(case: Case, steel: Steel) -> list[tuple[float, float]]:
    """Stress against plastic strain."""
    least, points = LEAST_HARDENING * case.E, [(steel.fy, 0.0)]
    if steel.hardening > least and steel.fu > steel.fy:
        plateau = max(steel.plateau - steel.fy / case.E, 1e-5)
        start = steel.fy + least * plateau
        gain = min(max(steel.fu - start, 1e-3), steel.hardening / 2)
        points += [(start, plateau), (start + gain, plateau + gain / steel.hardening - gain / case.E)]
    return [*points, (points[-1][0] + least, points[-1][1] + 1.0)]


def _equation(dof: int, total: Sum) -> str:
    terms = [f"{_dof(dof)},-1.", *(f"{_dof(other)},{_number(value)}" for other, value in total.items())]
    return "\n".join([str(len(terms)), *(",".join(terms[i : i + 3]) for i in range(0, len(terms), 3))])


def _size(forces: Sum) -> float:
    return sum(map(abs, forces.values()))


def _constraints(model: Model) -> Iterator[str]:
    dependent = model.supports.equations.dependent
    held, loaded, _ = (3 * (node - 1) for node in extra_nodes(model))
    yield "*BOUNDARY"
    yield from (f"{node},2,3" for node in extra_nodes(model)[1:])  # The spring has no stiffness in these directions.
    yield from (_dof(dof) for dof, total in dependent.items() if not total)
    yield "*EQUATION"
    sums = {
        **dependent,
        held: {dof: force / _size(model.held) for dof, force in model.held.items()},
        loaded: model.growing,
    }
    yield from (_equation(dof, total) for dof, total in sums.items() if total)


def _residual(model: Model) -> Iterator[str]:
    """As an initial plastic strain. TYPE=STRESS gives wrong answers with plasticity, and no error."""
    if not model.stress.any():
        return
    yield "*INITIAL CONDITIONS,TYPE=PLASTIC STRAIN"
    for (brick, point), strain in np.ndenumerate(model.stress / model.case.E):
        across = _number(model.case.nu * strain)
        yield f"{brick + 1},{point + 1},{_number(-strain)},{across},{across},0,0,0"
    yield "*AMPLITUDE,NAME=ALWAYS\n0,1,1,1"


def _steps(model: Model, stretches: Sequence[Stretch], origin: float) -> Iterator[str]:
    """The spring's far end is fixed, and a force on its near end stands for moving it.

    The spring is taken out while the held loads are put on. Leaving its far end free until then would be simpler, but a
    support that is added in a later step throws CalculiX off its equilibrium.
    """
    held, loaded, driver = extra_nodes(model)
    spring = len(model.mesh.bricks) + 1
    # Each step is as long in time as its stretch, after a first of length 1 for the held loads.
    steps = []
    if model.held:
        action = f"*MODEL CHANGE,TYPE=ELEMENT,REMOVE\n{spring}\n*CLOAD\n{held},1,{_number(_size(model.held))}"
        steps.append((1.0, 1.001 / HELD_INCREMENTS, action))
    for start, (end, increment) in zip([0.0, *(s.end for s in stretches)], stretches, strict=False):
        put_back = f"*MODEL CHANGE,TYPE=ELEMENT,ADD=WITH STRAIN\n{spring}\n" if model.held and not start else ""
        push = _number(model.stiffness * end * model.reach)
        steps.append((end - start, increment, f"{put_back}*CLOAD\n{loaded},1,{push}"))
    for number, (length, increment, action) in enumerate(steps):
        sizes = (min(increment, length), length, LEAST_INCREMENT * min(increment, length), increment)
        yield f"*STEP,NLGEOM,INC=400\n*STATIC\n{','.join(map(_number, sizes))}\n{action}"
        if number == 0:
            yield f"*BOUNDARY\n{driver},1,1,{_number(origin * model.reach)}"
            yield f"*CONTROLS,PARAMETERS=FIELD\n{FORCE_TOLERANCE},{CORRECTION_TOLERANCE}"
            if holding := [
                f"{_dof(dof)},{_number(force)}" for dof, force in model.holding.items() if abs(force) > 1e-4
            ]:
                yield "\n".join(["*CLOAD,AMPLITUDE=ALWAYS", *holding])
            yield "*NODE PRINT,NSET=NALL\nU"
        yield "*END STEP"
