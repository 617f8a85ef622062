"""What holds the model's sides and frames.

Every side stays straight in plan and is free to move, by three extra degrees of freedom: the model's shortening, its
narrowing, and the slide of one long side past the other. The in-plane loads act on those. Under every load a supported
edge is free to strain unevenly along itself, so shear enters it as a uniform stress.
"""

from collections import defaultdict

import numpy as np

from panelbench.fe.case import Case
from panelbench.fe.constraints import Constraints
from panelbench.fe.layout import Layout
from panelbench.fe.mesh import PLATE, TOLERANCE, WEB, Mesh
from panelbench.mechanics.arrays import Array, Index, Mask

U, V, W = range(3)
Node = int | np.integer
Terms = list[tuple[int, float]]


class Supports:
    """The constraints of one model. `shortening`, `narrowing` and `slide` are degrees of freedom."""

    def __init__(self, case: Case, layout: Layout, mesh: Mesh) -> None:
        self.case, self.layout, self.mesh = case, layout, mesh
        self.equations = Constraints(3 * len(mesh.nodes))
        self.next_node = len(mesh.nodes)
        self.shortening, self.narrowing, self.slide = (self.extra() for _ in range(3))
        self.in_plate = mesh.nodes[:, 2] < case.t / 2 + TOLERANCE
        if not case.carries("tau"):
            self.equations.zero((self.slide, 1.0))
        for axis, places, sides in ((U, layout.x, layout.x_sides), (V, layout.y, layout.y_sides)):
            self._hold_sides(axis, places, sides)
        if not case.bare:
            for x in (-case.L, 0.0, case.L):
                if mesh.at(x=x).any():
                    self._frame(x)
        corner = int(np.flatnonzero(mesh.at(x=layout.x[0], y=layout.y[0], z=0.0))[0])
        for axis, sides, others in ((U, layout.x_sides, layout.y_sides), (V, layout.y_sides, layout.x_sides)):
            held_by_shear = case.carries("tau") and others[0] != "periodic"
            if sides[0] == "periodic" and not held_by_shear:  # Nothing else stops the model from drifting that way.
                self.equations.zero((3 * corner + axis, 1.0))

    def extra(self) -> int:
        """A new degree of freedom, on a node of its own."""
        self.next_node += 1
        return 3 * (self.next_node - 1)

    def web_mean(self, x: float, axis: float) -> Terms:
        """The mean deflection of a web's section, through which it is supported or loaded without a hot spot."""
        shares = self.mesh.shares(WEB, x=x) * (self.mesh.axis == axis)
        return [(3 * int(node) + W, shares[node] / shares.sum()) for node in np.flatnonzero(shares)]

    def _off_uniform(self, node: Node, direction: int) -> Terms:
        """A node's displacement, less that of a uniform strain. Each stiffener slides as a whole."""
        x, y, _ = self.mesh.nodes[node]
        across = ((y if self.in_plate[node] else self.mesh.axis[node]) - self.layout.y[0]) / self.layout.width
        along = (x - self.layout.x[0]) / self.layout.length
        uniform = {U: [(self.shortening, along), (self.slide, -across)], V: [(self.narrowing, across)], W: []}
        return [(3 * int(node) + direction, 1.0), *uniform[direction]]

    def _hold_sides(self, axis: int, places: tuple[float, float], sides: tuple[str, str]) -> None:
        on = [self.mesh.at(**{"xy"[axis]: place}) for place in places]
        if sides[0] == "periodic":
            for one, other in zip(*map(np.flatnonzero, on), strict=True):  # Nodes are sorted by x, y and z.
                for direction in (U, V, W):
                    near = [(dof, -value) for dof, value in self._off_uniform(one, direction)]
                    self.equations.zero(*self._off_uniform(other, direction), *near)
            return
        for nodes, place, side in zip(on, places, sides, strict=True):
            if side == "mirror":
                for node in np.flatnonzero(nodes):
                    self.equations.zero(*self._off_uniform(node, axis))
            elif side == "hinged":
                self._hinge(nodes, axis)
            else:
                self._end(nodes)
            if self.case.carries("tau"):
                self._pass_shear(axis, place)

    def _columns(self, nodes: Mask) -> list[Index]:
        """The plate's nodes among these, in columns through its thickness."""
        columns = defaultdict(list)
        for node in np.flatnonzero(nodes & self.in_plate):
            columns[tuple(self.mesh.nodes[node, :2].round(4))].append(node)
        return [np.array(column) for column in columns.values()]

    def _hinge(self, nodes: Mask, axis: int) -> None:
        """A simply supported edge of the plate, which cannot twist."""
        for column in self._columns(nodes):
            middle = column[len(column) // 2]
            self.equations.zero((3 * middle + W, 1.0))
            for low, high in zip(column, column[::-1], strict=True):
                self.equations.zero(*self._off_uniform(low, axis), *self._off_uniform(high, axis))
                self.equations.zero((3 * low + 1 - axis, 1.0), (3 * high + 1 - axis, -1.0))

    def _pass_shear(self, axis: int, place: float) -> None:
        """Tie an edge's mean movement along itself to the slide. The reaction to that is a uniform shear stress.

        Tying each of its nodes would make the edge strain evenly, and a biaxial plate up to 30 % too strong.
        """
        areas = self.mesh.shares(PLATE, **{"xy"[axis]: place})
        self.equations.zero(
            *(
                (dof, value * areas[node] / areas.sum())
                for node in np.flatnonzero(areas)
                for dof, value in self._off_uniform(node, 1 - axis)
            )
        )

    def _end(self, nodes: Mask) -> None:
        """Each stiffener's end section stays plane, and turns about the line of the load unless it is clamped."""
        case, layout, (_, y, z) = self.case, self.layout, self.mesh.nodes.T
        turns = [self.extra() for _ in layout.stiffeners if case.ends != "clamped"]
        period = layout.width if layout.y_sides[0] == "periodic" else None
        places: Array = np.where(self.in_plate, y, self.mesh.axis)
        shares = [np.interp(places, layout.stiffeners, row, period=period) for row in np.eye(len(layout.stiffeners))]
        arm = z - self._load_line()

        def off_plane(node: Node) -> Terms:
            return [
                *self._off_uniform(node, U),
                *((t, s[node] * arm[node]) for t, s in zip(turns, shares, strict=False)),
            ]

        hinged = self.in_plate & (np.abs(y - self.mesh.axis) > case.tw / 2 + TOLERANCE) & layout.hinged_at_ends
        for column in self._columns(nodes & hinged):
            for low, high in zip(column, column[::-1], strict=True):
                self.equations.zero(*off_plane(low), *off_plane(high))
        for node in np.flatnonzero(nodes & ~hinged):
            self.equations.zero(*off_plane(node))

    def _load_line(self) -> float:
        stiffeners = len(self.layout.stiffeners) * self.case.stiffener_area
        first_moment = len(self.layout.stiffeners) * self.case.area * self.case.centroid
        return first_moment / (stiffeners + self.layout.width * self.case.t) - self.case.e

    def _frame(self, x: float) -> None:
        """At a support the plate stays straight, and each web can neither deflect nor sway."""
        mesh, on = self.mesh, self.mesh.at(x=x)
        line = np.flatnonzero(on & mesh.at(z=0.0))
        for node in line[1:]:
            self.equations.zero((3 * node + W, 1.0), (3 * line[0] + W, -1.0))
        for axis in self.layout.stiffeners:
            if self.layout.y_sides[0] != "hinged" or self.case.carries("pressure") or self.case.carries("M"):
                self.equations.zero(*self.web_mean(x, axis))
            faces = [np.flatnonzero(on & mesh.at(y=axis + side * self.case.tw / 2)) for side in (-1, 1)]
            pairs = [pair for pair in zip(*faces, strict=True) if mesh.nodes[pair[0], 2] > -TOLERANCE]
            for pair in pairs[1:]:
                if mesh.nodes[pair[0], 2] > self.case.t / 2 + TOLERANCE:
                    self.equations.zero(*((3 * n + V, 1.0) for n in pair), *((3 * n + V, -1.0) for n in pairs[0]))
