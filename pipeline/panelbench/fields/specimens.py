"""The columns of a specimen table."""

from panelbench.fields.model import SPECIMEN, Field, TableSpec, strength_field

STIFFENERS = {
    "tee": ("t", "t-bar", "tee bar", "t-section", "tee section", "t-profile"),
    "angle": ("l", "l-bar", "angle bar", "l-section", "angle section", "l-profile"),
    "flat": ("f", "fb", "flat bar"),
    "bulb": ("hp", "bulb flat", "bulb bar", "l-bulb"),
    "none": ("plate", "unstiffened", "no stiffener"),
}
WITH_WEB = ("tee", "angle", "flat", "bulb")
# A bulb may have one too: that of its equivalent angle.
WITH_FLANGE = ("tee", "angle")
# The three forms in which a test's result may be given.
RESULTS = ("P_test", "sigma_test", "strength_ratio")
ENDS = {
    "pinned": ("pin", "pin-ended", "hinged", "simply supported", "ss"),
    "continuous": ("cont",),
    "sniped": ("snip", "snipe"),
    "clamped": ("fixed",),
}
# Under other headers, C and S mostly mean clamped and simply supported.
PULS_ENDS = {**ENDS, "continuous": (*ENDS["continuous"], "c"), "sniped": (*ENDS["sniped"], "s")}
LONG_EDGES = {"free": ("unsupported",), "supported": ("simply supported", "ss", "held", "clamped", "fixed")}
COLLAPSED = {
    "yes": ("y", "true", "1", "collapsed", "failed", "ja", "wahr", "oui", "vrai"),
    "no": ("n", "false", "0", "not collapsed", "not failed", "no collapse", "no failure", "nein", "falsch", "non",
           "faux"),
}  # fmt: skip
LOAD_PATHS = {"proportional": (), "lateral_held": (), "axial_held": ()}
TRANSVERSE_ENDS = ("transverse_stress_1", "transverse_stress_2")
ULTIMATE = ("sigma_u", "sigma_ult", "ultimate stress", "ultimate strength")
MEASURED = ("exp", "experimental")


def _length(name: str, meaning: str, low: float, high: float, *aliases: str, wordings: tuple[str, ...] = ()) -> Field:
    return Field(name, meaning, "mm", limits=(low, high), aliases=aliases, wordings=wordings)


def _of_stiffener(*names: str) -> tuple[str, ...]:
    return tuple(f"stiffener {name}" for name in names)


def _yield_names(part: str, letter: str) -> tuple[str, ...]:
    symbols = (f"{symbol}{letter}" for symbol in ("fy", "sigma_y", "sigma_0", "sy", "ReH"))
    words = ("yield", "yield stress", "yield strength", "fy", "sigma_y", "ReH")
    return (*symbols, *(name for word in words for name in (f"{part} {word}", f"{word} {part}")))


def _stress(name: str, meaning: str, *aliases: str) -> Field:
    return Field(name, meaning, "MPa", limits=(-2000, 2000), aliases=aliases)


# An alias that two columns share is ambiguous, and must be settled by a mapping.
GEOMETRY = (
    Field("b", "Stiffener spacing, or the width of an unstiffened plate", "mm", limits=(10, 10_000), required=True,
          aliases=("s", "spacing", "stiffener spacing", "bp", "plate breadth", "plate width", "width", "breadth",
                   "plate b", "Steifenabstand", "entraxe", "espacement")),
    Field("t", "Plate thickness", "mm", limits=(0.3, 200), required=True,
          aliases=("tp", "thickness", "plate thickness", "t_plate", "thickness of plate", "plate t",
                   "Blechdicke", "Plattendicke", "épaisseur", "épaisseur tôle")),
    _length("L", "Span between supports", 20, 50_000, "a", "span", "length", "panel length", "span length",
            "frame spacing", "Länge", "Stützweite", "Spannweite", "longueur", "portée",
            wordings=("plate length", *_of_stiffener("length", "span"))),
    Field("stiffener", "Stiffener profile, or its name, such as `HP 240x10`", kind="choice", choices=STIFFENERS,
          required=True,
          aliases=("type", "profile", "stiffener type", "stiffener profile", "stiffener shape", "section", "shape")),
    Field("profile_name", "Name of the profile, which gives the dimensions that the row lacks", kind="text", newer=True,
          wordings=("profile size", "profile dimensions",
                    *_of_stiffener("size", "scantling", "scantlings", "dimensions", "section"))),
    _length("hw", "Clear web height; for a bulb without `bf` and `tf`, overall height", 0, 5000,
            "web height", "web depth", "dw", "h_web", "web h", "Steghöhe", "hauteur âme",
            wordings=_of_stiffener("height", "height h", "depth", "web height", "web depth")),
    _length("tw", "Web thickness", 0, 200, "web thickness", "t_web", "web t", "Stegdicke", "épaisseur âme",
            wordings=_of_stiffener("thickness", "web thickness")),
    _length("bf", "Flange width", 0, 2000, "flange width", "flange breadth", "b_flange", "flange b",
            "Flanschbreite", "Gurtbreite", "largeur semelle",
            wordings=_of_stiffener("flange width", "flange breadth")),
    _length("tf", "Flange thickness", 0, 200, "flange thickness", "t_flange", "flange t", "Flanschdicke",
            "Gurtdicke", "épaisseur semelle", wordings=_of_stiffener("flange thickness")),
    Field("n_stiffeners", "Number of stiffeners; with neither this nor `B`, one stiffener and its plating",
          kind="integer", limits=(0, 200), aliases=("n", "ns", "number of stiffeners", "no. of stiffeners"),
          wordings=("number of primary stiffeners", "stiffener count")),
    _length("B", "Overall width", 10, 100_000, "overall width", "total width", "panel width", "width",
            "breadth", "plate width"),
    Field("ends", "End condition of the stiffener", kind="choice", choices=ENDS, default="pinned",
          aliases=("support", "supports", "end condition", "end conditions", "BC", "boundary condition",
                   "boundary conditions")),
    Field("stiffener_boundary", "`ends` as a PULS sheet gives them: C is continuous, and S sniped", kind="choice",
          choices=PULS_ENDS, sets=("ends",), newer=True),
    Field("long_edges", "Whether the long edges of a stiffened panel are held against deflection; with free ones it "
          "is a strut", kind="choice", choices=LONG_EDGES, default="free", newer=True,
          wordings=("longitudinal edges", "unloaded edges")),
    _length("L_plate", "Length of the plating, where end fittings make `L` longer", 20, 50_000),
    _length("L_tripping", "Distance between sideways supports of the stiffener, if not `L`", 20, 50_000),
    _length("L_girder", "Span of the transverse girders", 20, 100_000),
    Field("I_girder", "Second moment of a transverse girder with its plating", "mm^4", limits=(1, 1e14)),
    Field("n_spans", "Number of spans of a grillage", kind="integer", limits=(1, 200)),
)  # fmt: skip

MATERIAL = (
    strength_field("fy", "Yield stress of all parts", "yield stress", "yield strength", "yield", "ReH", "sigma_0",
                   "sigma_o", "sigma_yield", "f_yield", "σy", "sy", "Re", "Streckgrenze", "limite d'élasticité",
                   "limite élastique", sets=("fy_plate", "fy_web", "fy_flange")),
    strength_field("fy_stiffener", "Yield stress of web and flange", *_yield_names("stiffener", "s"),
                   sets=("fy_web", "fy_flange")),
    strength_field("fy_plate", "Yield stress of the plate", *_yield_names("plate", "p"), required=True),
    strength_field("fy_web", "Yield stress of the web", *_yield_names("web", "w")),
    strength_field("fy_flange", "Yield stress of the flange", *_yield_names("flange", "f")),
    strength_field("fy_nominal", "Specified minimum yield stress of the plate"),
    Field("grade", "Steel grade, such as `AH36` or `S355`; its nominal yield stress is used where the row has none",
          kind="text", newer=True,
          wordings=("steel", "steel grade", "material", "material grade", "plate grade", "plate steel",
                    "plate material", "Stahlsorte", "Werkstoff", "nuance")),
    Field("grade_stiffener", "Steel grade of web and flange, if not `grade`", kind="text", newer=True,
          wordings=(*_of_stiffener("steel", "material"), "profile grade", "profile material")),
    strength_field("fu", "Ultimate tensile stress of all parts", "Rm", "UTS", "tensile strength", *ULTIMATE,
                   sets=("fu_plate", "fu_web", "fu_flange")),
    strength_field("fu_plate", "Ultimate tensile stress of the plate", "fup"),
    strength_field("fu_web", "Ultimate tensile stress of the web", "fuw"),
    strength_field("fu_flange", "Ultimate tensile stress of the flange", "fuf"),
    Field("E", "Young's modulus", "MPa", limits=(50_000, 300_000), usual=(170_000, 230_000), default=206_000,
          aliases=("young's modulus", "young modulus", "modulus", "elastic modulus", "modulus of elasticity",
                   "E-modulus", "Emod", "E-Modul", "module d'Young")),
    Field("nu", "Poisson's ratio", limits=(0, 0.5), usual=(0.2, 0.35), default=0.3,
          aliases=("poisson", "poisson's ratio", "poisson ratio")),
    Field("E_hardening", "Slope of the stress-strain curve where hardening starts", "MPa", limits=(0, 50_000)),
    Field("strain_hardening", "Strain at the end of the yield plateau", limits=(0, 0.1)),
)  # fmt: skip

LOADS = (
    _length("e", "Load eccentricity from the gross centroid, positive towards the plate", -2000, 2000,
            "ecc", "eccentricity", wordings=("load eccentricity",)),
    Field("M", "First-order mid-span moment from lateral load on the whole specimen, positive when it compresses "
          "the plate; P·e and `pressure` are not in it. Between continuous or clamped ends it is that of a uniform "
          "load, p b L²/24, and the supports carry −2M", "kN*m", limits=(-1e5, 1e5),
          aliases=("moment", "bending moment")),
    Field("lateral_load", "Each of two equal lateral point loads, signed like `M`", "kN", limits=(-1e5, 1e5)),
    _length("shear_span", "Distance from a support to the nearer lateral point load", 1, 25_000),
    Field("load_path", "Which load the test held while the other grew", kind="choice", choices=LOAD_PATHS),
    Field("pressure", "Lateral pressure, positive on the plate side", "MPa", limits=(-20, 20), usual=(-2, 2),
          aliases=("lateral pressure", "p_lat", "p", "q"), wordings=("pressure (fixed)", "lateral pressure (fixed)")),
    _stress("sigma_y", "Transverse stress in the plate, compression positive", "transverse stress", "sy"),
    *(Field(name, f"`sigma_y` at the {end} end of the panel, as in a PULS sheet; the worse of the two is used",
            "MPa", limits=(-2000, 2000), sets=("sigma_y",), newer=True)
      for name, end in zip(TRANSVERSE_ENDS, ("first", "second"), strict=True)),
    _stress("tau", "Shear stress in the plate", "shear stress", "tau_xy"),
    _stress("sigma_b", "Edge stress from in-plane bending of an unstiffened plate"),
)  # fmt: skip

IMPERFECTIONS = (
    _length("w0_plate", "Largest out-of-flatness of the plate", -200, 200, "plate imperfection", "w0p", "w0",
            "imperfection", "initial deflection"),
    _length("w0_mode", "Part of the out-of-flatness that has the shape of the buckling mode", -200, 200),
    _length("w0_stiffener", "Mid-span bow, signed like `e`: positive when axial load on it compresses the plate",
            -500, 500, "bow", "stiffener imperfection", "w0s", "w0", "imperfection", "initial deflection"),
    _length("w0_stiffener_unsigned", "Size of the bow, where its direction is not known", 0, 500),
    _length("v0_stiffener", "Sideways deflection of the top of the stiffener", -200, 200),
    Field("sigma_r", "Compressive residual stress in the plate", "MPa", limits=(0, 1000),
          aliases=("residual stress", "sigma_rc", "sigma_rcx")),
    Field("sigma_r_web", "Compressive residual stress in the web", "MPa", limits=(0, 1000)),
    Field("eta", "Width of the weld's tension block on each side of the web, in plate thicknesses", limits=(0, 30)),
    Field("heat_input", "Largest net heat input of a weld pass", "J/mm", limits=(10, 50_000)),
    _length("weld_leg", "Leg length of the fillet welds", 0, 50),
    Field("damage", "Damage before the test; empty or `none` when as built", kind="text", aliases=("damaged",)),
    _length("loss_length", "Length of a local metal loss at mid-span", 0, 50_000),
    _length("loss_web", "Height of web that it removes", 0, 5000),
    _length("loss_flange", "Width of flange that it removes", 0, 2000),
)  # fmt: skip

OUTCOME = (
    Field("P_test", "Collapse load of the whole specimen", "kN", limits=(0, 1e6),
          aliases=("Pu", "Pult", "Pmax", "Pexp", "peak load", "ultimate load", "collapse load", "failure load",
                   "max load", "maximum load", "test load", "Pu_test", "Pu_exp", "Nu", "Nult", "Nmax", "Nexp", "N_test",
                   "Fu", "Fult", "Fmax", "ultimate strength", "peak force", "max force", "maximum force",
                   "test Pu", "exp Pu", "Traglast", "Bruchlast", "charge ultime", "charge de ruine", *MEASURED)),
    Field("sigma_test", "Mean stress on the gross section at collapse", "MPa", limits=(0, 2500),
          aliases=("sigma_exp", "sigma_u_test", "sigma_u_exp", "collapse stress", "failure stress", "sigma_xu",
                   *ULTIMATE, *MEASURED)),
    Field("strength_ratio", "`sigma_test` over the area-weighted yield stress", limits=(0, 2),
          aliases=("sigma_u/sigma_y", "sigma_xu/sigma_y", "sigma_u/sigma_0", "sigma_u/sigma_yeq", "Pu/Py",
                   "exp sigma_u/sigma_y", "sigma_u/sigma_y exp", "phi")),
    Field("collapsed", "Whether the specimen reached its peak load; with `no` the result is a lower bound",
          kind="choice", choices=COLLAPSED, default="yes", newer=True,
          wordings=("collapse", "failed", "collapse reached", "failure reached", "peak reached", "peak load reached",
                    "tested to collapse", "tested to failure", "loaded to collapse", "loaded to failure",
                    "specimen collapsed", "specimen failed", "did collapse")),
    Field("P_buckle_test", "Load at the onset of plate buckling", "kN", limits=(0.001, 1e6),
          aliases=("buckling load", "plate buckling load", "P_buckle")),
    Field("failure_mode", "How the specimen was seen to fail", kind="text", aliases=("mode", "collapse mode")),
    Field("interaction_index_published", "Interaction index as the source prints it", limits=(-20, 20)),
    Field("design", "Name shared by nominally equal specimens, which are not independent; by default, those with "
          "nearly the same dimensions", kind="text"),
    Field("as_built_twin", "The undamaged specimen that a damaged one is compared with", kind="text"),
)  # fmt: skip

SPECIMENS = TableSpec(
    "specimens",
    "One row for each specimen. Other columns are kept, and can be filtered and grouped on.",
    (SPECIMEN, *GEOMETRY, *MATERIAL, *LOADS, *IMPERFECTIONS, *OUTCOME),
    key=("specimen",),
)
