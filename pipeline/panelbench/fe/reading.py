"""What the displacements of a run say: its curve, and its mode of collapse."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelbench.fe.case import Case
from panelbench.fe.layout import Layout, Shape, layout_of
from panelbench.fe.mesh import FLANGE, PLATE, Mesh, mesh_of
from panelbench.fe.path import Increments
from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Index
from panelbench.mechanics.failure_modes import Mechanism, Stresses, failure_mode

SIDEWAYS = (Mode.TRIPPING, Mode.WEB_BUCKLING)


@dataclass(frozen=True, eq=False)
class Reading:
    """A path that has at least one increment, with the case and the shape that it belongs to."""

    case: Case
    shape: Shape
    path: Increments

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self.case, self.shape)

    @cached_property
    def mesh(self) -> Mesh:
        return mesh_of(self.case, self.layout, self.shape)

    @property
    def stress(self) -> Array:
        """The mean axial stress at each increment."""
        held, growing = (
            load.sigma_y if self.case.turned else load.sigma for load in (self.case.held, self.case.growing)
        )
        return held + self.path.factor * growing

    @property
    def shortening(self) -> Array:
        """Of one span. The first two nodes after the mesh's own carry the model's shortening and narrowing."""
        if self.case.turned:
            return self.path.moved[:, len(self.mesh.nodes) + 1, 0] * self.case.b / self.layout.width
        return self.path.moved[:, len(self.mesh.nodes), 0] * self.case.L / self.layout.length

    @property
    def deflection(self) -> Array:
        """The added deflection of the point that moves most by the peak: of a stiffener's foot, or of a bare plate."""
        feet = [self._line(y, 0.0).ravel() for y in self.layout.stiffeners]
        nodes = np.concatenate(feet) if feet else np.flatnonzero(self.mesh.at(z=0.0))
        return self.path.moved[:, nodes[np.abs(self.path.moved[self.path.top, nodes, 2]).argmax()], 2]

    @cached_property
    def mode(self) -> Mode:
        case, path = self.case, self.path
        sigma, _, _, sigma_y, tau = np.add(case.held, path.highest * np.array(case.growing))
        fy = [steel.fy for steel in case.steels]
        squash = np.dot(fy, [case.b * case.t, case.hw * case.tw, case.bf * case.tf]) / case.area
        return failure_mode(Stresses(sigma, sigma_y, tau, squash, fy[PLATE]), None if case.bare else self._mechanism)

    def _mechanism(self) -> Mechanism:
        """The movement from the increment before the peak to the last, at the stiffener that is squeezed most."""
        case, path = self.case, self.path
        change = (path.moved[-1] - path.moved[max(path.top - 1, 0)])[: len(self.mesh.nodes)]  # (node, xyz)
        lines = [[self._line(y, z) for z in (0.0, case.depth, case.depth / 2)] for y in self.layout.stiffeners]
        squeezed = np.array([[self._squeeze(line, change) for line in own[:2]] for own in lines])
        stiffener, at_top, brick = np.unravel_index(squeezed.argmax(), squeezed.shape)
        foot, top, middle = lines[stiffener]
        stretch = -self._squeeze(top, path.moved[path.top])[brick]
        return Mechanism(
            deflection=max(np.abs(change[own[0], 2]).max() for own in lines),
            plate_deflection=np.abs(change[:, 2]).max(),
            sway=np.abs(change[top, 1] - change[foot, 1]).max(),
            bulge=np.abs(change[middle, 1] - (change[top, 1] + change[foot, 1]) / 2).max(),
            fails_at_top=bool(at_top),
            top_yields_in_tension=stretch > case.steels[FLANGE].fy / case.E,
        )

    def _line(self, y: float, z: float) -> Index:
        """(station, face): the nodes on both faces of a web, at the height nearest to z."""
        mesh = self.mesh
        at_stations = np.isin(mesh.nodes[:, 0].round(4), mesh.stations.round(4))
        faces = [mesh.at(y=y + side * self.case.tw / 2) & at_stations for side in (-1, 1)]
        heights = mesh.nodes[faces[0], 2]
        return np.column_stack(
            [np.flatnonzero(face & mesh.at(z=heights[np.abs(heights - z).argmin()])) for face in faces]
        )

    def _squeeze(self, line: Index, moved: Array) -> Array:
        """The compressive strain of each brick along a line."""
        return -np.diff(moved[line, 0].mean(axis=1)) / np.diff(self.mesh.stations)
