"""Jang and Seo's method: each collapse mode's load is where its elastic and its rigid-plastic curve cross."""

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.panel import Loads, Panels
from panelbench.methods.catalogue.jang_seo import local, overall
from panelbench.methods.catalogue.jang_seo.welding import imperfections
from panelbench.methods.engine.declaration import Method, Option, Options, Remark, Result, Step
from panelbench.methods.formulas import amdahl

TORSION = Option(
    "torsional_rigidity", True, "Let flat bars twist with the plate (mode 4); without it they only yield (mode 2)"
)


def _local(p: Panels, options: Options) -> Result:
    """Mode 4 is mode 2 with the stiffener's torsional rigidity, and takes its place (section 5 and Table 1)."""
    yielding, flat = local.with_yielding(p), p.stiffener == "flat"
    if not flat.any():
        return Result(strength=yielding.strength, mode=Mode.PLATE_BUCKLING, steps=yielding.steps)
    tripping, twists = local.with_tripping(p), flat & options["torsional_rigidity"]
    return Result(
        strength=np.where(twists, tripping.strength, yielding.strength),
        mode=np.where(twists, Mode.TRIPPING, Mode.PLATE_BUCKLING),
        steps=[*yielding.steps, *tripping.steps],
    )


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    start, between, no_span = imperfections(p), _local(p, options), np.isnan(p.L)
    assert between.strength is not None
    plate_first, order_steps = overall.first_to_buckle(p)
    bending = overall.overall_collapse(p, loads.M, plate_first)
    strength = np.where(no_span, between.strength, np.minimum(between.strength, bending.strength))
    induced = np.where(bending.plate_compressed, Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED)
    bends = bending.strength < between.strength
    return Result(
        strength=strength,
        mode=np.where(bends, np.where(plate_first, induced, Mode.OVERALL_BUCKLING), between.mode),
        steps=[
            *start.steps,
            *between.steps,
            *([] if no_span.all() else [*order_steps, *bending.steps]),
            Step(
                "σcol", strength, "MPa", "", "the lower of the local mode (4 for a twisting flat bar) and the overall"
            ),
            Step("σcol/σ'y", strength * p.total_area / p.squash_load, "", "36", "over the area-weighted yield stress"),
        ],
        flags=[
            *start.flags,
            Remark(p.stiffener != "flat", "extended from flat bars to a flanged stiffener; tripping is not checked"),
            Remark(loads.M != 0, "extended to a lateral moment, which acts as an eccentricity in the overall modes"),
            Remark(overall.buckles_in_several_waves(p), "the panel would buckle overall in more than one half-wave"),
            Remark(strength > overall.column_like_limit(p), "the result passes the panel's elastic buckling stress"),
            amdahl.unmodelled_damage(p),
        ],
        refusals=[Remark(no_span & ((loads.M != 0) | (p.e != 0)), "needs L for a moment or an eccentricity")],
        notes=[
            Remark(no_span, "with no L, local modes only"),
            Remark(np.isnan(p.L_plate), "the weakest half-wave from 0.5 b to b is taken"),
            *start.notes,
        ],
    )


METHODS = [
    Method(
        id="jang-seo",
        title="Jang and Seo's crossing of elastic and plastic curves",
        reference="Jang and Seo, A Simplified Approach to the Analysis of the Ultimate Compressive Strength of Welded "
        "Stiffened Plates",
        equations="1-9, 24, 25, 29, 31-33, 36-41, 49-53",
        description="For each collapse mode, the load at which a large-deflection elastic curve meets a hinge-line "
        "mechanism. The lower of a local and an overall mode governs. The local one is plate collapse with flat bars "
        "that twist and trip (mode 4), or with stiffeners that yield (mode 2). The overall one is bending before "
        "(mode 1) or after (mode 3) the plate buckles, whichever buckling stress is lower. Imperfections are the "
        "measured ones, or follow from `heat_input`, or are assumed and named. With no L only the local modes are "
        "solved, at the weakest half-wave length that a long plate can have. A panel with one more bay than "
        "stiffeners has supported edges; any other stands for part of a wide panel. The paper treats flat bars under "
        "eccentric load: flanged stiffeners, which get no mode 4, and lateral moments are flagged extensions. Its "
        "overall modes bend about the plate's mid-plane, and their hinge has the full plating, so they are optimistic; "
        "a wide panel that passes its elastic buckling stress is flagged.",
        evidence="reproduces published values",
        evidence_detail="Mode 4 against the paper's Table 1, which lacks the lengths: four panels within 3 % and one "
        "within 6 %. The overall modes and the welding estimates are checked by limit cases only.",
        calculate=_calculate,
        needs=(),
        loads=("e", "M"),
        ends=("pinned", "continuous"),
        options=(TORSION,),
        modes=(Mode.OVERALL_BUCKLING, Mode.PLATE_BUCKLING, Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED, Mode.TRIPPING),
        reverse_moment="The overall modes are solved in both directions. The local modes do not see a moment.",
        damage=amdahl.BEND_ONLY,
    )
]
