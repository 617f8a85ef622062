"""A finite element model just after its peak."""

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from panelbench.fe.mesh import FLANGE, LOCAL, PLATE, WEB
from panelbench.fe.reading import Reading
from panelbench.mechanics.arrays import Array
from panelbench.report.figures.style import COLOUR_MAP, DOUBLE, new_figure, styled

# The largest movement is drawn as this share of the stiffener spacing.
DRAWN = 0.09
# Each face is drawn as this many patches each way.
PATCHES = 4


@styled
def collapsed_shape(name: str, reading: Reading, nodes: Array, *, collapsed: bool) -> Figure:
    """`nodes` are the imperfect ones. Only the part of the panel that was modelled is drawn."""
    moved = reading.path.moved[-1, : len(nodes)] * np.array([0.0, 1.0, 1.0])
    moved[:, 1] -= np.polyval(np.polyfit(nodes[:, 1], moved[:, 1], 1), nodes[:, 1])  # Less the even narrowing.
    size = np.linalg.norm(moved, axis=1)
    scale = max(round(DRAWN * reading.case.b / max(size.max(), 1e-9)), 1)
    patches = _patches(reading, np.column_stack([nodes + scale * moved, size]))
    colours = ScalarMappable(Normalize(0, size.max()), colormaps[COLOUR_MAP])
    faces = colours.to_rgba(patches[..., 3].mean(axis=1))

    figure = new_figure(DOUBLE, 4.0)
    figure.set_layout_engine("none")
    axes: Axes3D = figure.add_axes((0.0, -0.12, 0.88, 1.15), projection="3d", proj_type="ortho")
    axes.add_collection3d(
        Poly3DCollection(patches[..., :3], facecolors=faces, edgecolors=faces, linewidths=0.2, clip_on=False)
    )
    low, high = patches[..., :3].min(axis=(0, 1)), patches[..., :3].max(axis=(0, 1))
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), zlim=(low[2], high[2]))
    axes.set_box_aspect(high - low, zoom=1.3)
    axes.view_init(elev=28, azim=-62)
    axes.set_axis_off()
    figure.colorbar(colours, cax=figure.add_axes((0.9, 0.2, 0.015, 0.5)), label="Movement across the span [mm]")
    state = f"just after the peak, {reading.mode.label}" if collapsed else "where the analysis ended, before a peak"
    x, y = reading.layout.x, reading.layout.width
    part = f"The model is {y:.0f} mm wide, and runs from {x[0]:.0f} to {x[1]:.0f} mm from a support."
    figure.suptitle(f"{name}: {state}\nMovements × {scale}. {part}")
    return figure


def _patches(reading: Reading, values: Array) -> Array:
    """(patch, corner, value) on one face of each brick: a side of the web, and the faces that it stands between."""
    mesh, grid = reading.mesh, np.linspace(-1, 1, PATCHES + 1)
    upper = mesh.nodes[mesh.bricks, 2].max(axis=1) > reading.case.t / 2 - 1e-6
    found = []
    faces = ((1, 1, (mesh.part == PLATE) & upper), (0, -1, mesh.part == WEB), (1, -1, mesh.part == FLANGE))
    for normal, side, bricks in faces:
        on_face = LOCAL[:, normal] == side
        a, b = np.delete(LOCAL[on_face], normal, axis=1).T
        s, t = (axis[..., None] for axis in np.meshgrid(grid, grid))
        # The eight-node shape functions at (row, column, node of the face).
        product = np.where(a == 0, 1 - s**2, 1 + s * a) * np.where(b == 0, 1 - t**2, 1 + t * b)
        shapes = product * np.where(a * b == 0, 1 / 2, (s * a + t * b - 1) / 4)
        points = np.einsum("rcn,bnv->brcv", shapes, values[mesh.bricks[bricks][:, on_face]])
        corners = [points[:, :-1, :-1], points[:, 1:, :-1], points[:, 1:, 1:], points[:, :-1, 1:]]
        found.append(np.stack(corners, axis=3).reshape(-1, 4, values.shape[1]))
    return np.concatenate(found)
