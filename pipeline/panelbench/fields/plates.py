"""The columns of a table of plates for `buckle`."""

from panelbench.fields.model import Field, TableSpec

LENGTHS = (0.001, 1e7)
STRESSES = {
    "sx": ("Mean stress along x, compression positive", ("sigma_x",)),
    "sy": ("Mean stress along y, compression positive", ("sigma_y",)),
    "sbx": ("Edge value of the bending stress along x, positive when it compresses the edge y = 0", ("sigma_bx",)),
    "sby": ("Edge value of the bending stress along y, positive when it compresses the edge x = 0", ("sigma_by",)),
    "tau": ("Shear stress, positive when it shortens the diagonal through the origin", ("tau_xy", "txy", "shear")),
}
HELD, EDGE = "held_", "edge_"
EDGES = {"x0": "x = 0", "xa": "x = a", "y0": "y = 0", "yb": "y = b"}
# As the plate is drawn, with x to the right. A PULS sheet has `Rot left` for the rotational support there.
SIDES = {"x0": ("left",), "xa": ("right",), "y0": ("lower", "bottom"), "yb": ("upper", "top")}
SUPPORTS = {
    "supported": ("s", "ss", "simply supported", "pinned", "hinged"),
    "clamped": ("c", "cl", "fixed"),
    "free": ("f", "unsupported"),
}


def _stress(name: str, meaning: str, aliases: tuple[str, ...] = ()) -> Field:
    return Field(name, meaning, "MPa", limits=(-1e5, 1e5), aliases=aliases, default=0.0)


PLATES = TableSpec(
    "plates",
    "One row for each plate and load case.",
    (
        Field("plate", "Name of the plate, kept as typed", kind="text", aliases=("name", "id", "specimen", "panel")),
        Field("a", "Side along x", "mm", limits=LENGTHS, required=True, aliases=("L", "length")),
        Field("b", "Side along y", "mm", limits=LENGTHS, required=True, aliases=("width", "breadth")),
        Field("t", "Thickness", "mm", limits=LENGTHS, required=True, aliases=("tp", "thickness")),
        Field("E", "Young's modulus", "MPa", limits=(1000, 1.5e6), required=True, aliases=("young's modulus",)),
        Field("nu", "Poisson's ratio", limits=(0, 0.5), default=0.3, aliases=("poisson", "poisson's ratio")),
        *(_stress(name, meaning, aliases) for name, (meaning, aliases) in STRESSES.items()),
        *(_stress(f"{HELD}{name}", f"An initial `{name}` that is held while the others grow") for name in STRESSES),
        *(
            Field(
                f"{EDGE}{name}",
                f"How the edge {place} is held",
                kind="choice",
                choices=SUPPORTS,
                default="supported",
                aliases=tuple(f"rot {side}" for side in SIDES[name]),
            )
            for name, place in EDGES.items()
        ),
        Field("fy", "Yield stress, to flag a plate that yields first", "MPa", limits=(1, 1e4), newer=True),
    ),
)
