"""Jang and Seo's method: each collapse mode's load is where its elastic and its rigid-plastic curve cross."""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.moments import mid_span_share
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.methods.catalogue.jang_seo import bending, limits, local, overall
from panelbench.methods.catalogue.jang_seo.welding import imperfections
from panelbench.methods.engine.declaration import Method, Option, Options, Remark, Result, Step
from panelbench.methods.engine.ledger import Deferred
from panelbench.methods.formulas import amdahl
from panelbench.methods.formulas.verdict import Modes, choose

TORSION = Option(
    "torsional_rigidity", True, "Let flat bars twist with the plate (mode 4); without it they only yield (mode 2)"
)


class _Collapse(NamedTuple):
    """The lower of the local and the overall mode. `bends` says where that is the overall one."""

    strength: Array
    mode: Modes
    bends: Mask


@per_panels
def _local(p: Panels, torsional_rigidity: bool) -> tuple[Array, Modes]:
    """Mode 4 is mode 2 with the stiffener's torsional rigidity, and takes its place (section 5 and Table 1)."""
    strength, twists = local.with_yielding(p).strength.copy(), (p.stiffener == "flat") & torsional_rigidity
    if twists.any():
        strength[twists] = local.with_tripping(p.take(np.flatnonzero(twists))).strength
    return strength, choose(twists, Mode.TRIPPING, Mode.PLATE_BUCKLING)


def _collapse(p: Panels, moment: Array, torsional_rigidity: bool) -> _Collapse:
    (between, mode), plate_first = _local(p, torsional_rigidity), overall.first_to_buckle(p)[0]
    lower, plate_compressed = bending.collapse_below(p, moment, plate_first, between)
    induced, bends = choose(plate_compressed, Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED), lower < between
    mode = choose(bends, choose(plate_first, induced, Mode.OVERALL_BUCKLING), mode)
    return _Collapse(np.where(np.isnan(p.L), between, lower), mode, bends)


@per_panels
def _collapse_without_moment(p: Panels, torsional_rigidity: bool) -> _Collapse:
    return _collapse(p, np.zeros(len(p)), torsional_rigidity)


def _steps(p: Panels, moment: Array, strength: Array) -> list[Step]:
    steps = [*imperfections(p).steps, *local.with_yielding(p).steps]
    if (p.stiffener == "flat").any():
        steps += local.with_tripping(p).steps
    if not np.isnan(p.L).all():
        plate_first, order_steps = overall.first_to_buckle(p)
        steps += [*order_steps, *bending.collapse_steps(p, moment, plate_first), *limits.limit_steps(p, moment)]
    return [
        *steps,
        *limits.mode_loads(p, moment),
        Step("σcol", strength, "MPa", "", "the lower of mode 4 (or else 2) and mode 3 (1 if σoc < σlc)"),
        Step("σcol/σ'y", strength * p.total_area / p.squash_load, "", "36", "over the area-weighted yield stress"),
    ]


def _flags(p: Panels, loads: Loads, found: _Collapse) -> list[Remark]:
    skipped = ~np.isnan(p.L) & ~overall.first_to_buckle(p)[0] & (found.strength > overall.local_buckling_stress(p))
    return [
        *imperfections(p).flags,
        Remark(p.stiffener != "flat", "extended from flat bars to a flanged stiffener; tripping is not checked"),
        Remark(loads.M != 0, "extended to a lateral moment, which acts as an eccentricity in the overall modes"),
        Remark(overall.buckles_in_several_waves(p), "the panel would buckle overall in more than one half-wave"),
        Remark(skipped, "eq. 38 chooses mode 1, with an unbuckled plate, but the plate buckles at a lower load"),
        amdahl.unmodelled_damage(p),
    ]


def _own_rules(p: Panels, loads: Loads, found: _Collapse) -> list[Remark]:
    return [
        Remark(p.stiffener != "flat", "flanged stiffener"),
        Remark(found.bends & (loads.M != 0), "moment as an eccentricity"),
        Remark(found.bends, "plastic hinge of the whole section"),
        Remark(np.isnan(p.L_plate), "weakest half-wave"),
    ]


def _notes(p: Panels, loads: Loads) -> list[Remark]:
    return [
        Remark(np.isnan(p.L), "with no L, local modes only"),
        Remark(np.isnan(p.L_plate), "the weakest half-wave from 0.5 b to b is taken"),
        amdahl.as_pinned(p, loads),
        *imperfections(p).notes,
    ]


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    moment, twisting = loads.M / mid_span_share(p), options["torsional_rigidity"]
    found = _collapse(p, moment, twisting) if moment.any() else _collapse_without_moment(p, twisting)
    return Result(
        strength=found.strength,
        mode=found.mode,
        steps=Deferred(lambda: _steps(p, moment, found.strength)),
        flags=Deferred(lambda: _flags(p, loads, found)),
        refusals=[Remark(np.isnan(p.L) & ((loads.M != 0) | (p.e != 0)), "needs L for a moment or an eccentricity")],
        notes=Deferred(lambda: _notes(p, loads)),
        own_rules=Deferred(lambda: _own_rules(p, loads, found)),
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
        "mode 1 is flagged where its load passes the plate's buckling stress. `explain` shows all four mode loads, the "
        "least stiffness at which the plate collapses first, and the h/t at which bending gives way to tripping.",
        evidence="reproduces published values",
        evidence_detail="That is no independent check: the paper's Table 1 lacks the lengths, and the half-wave (the "
        "weakest from 0.5 b to b) was chosen with the table in view. With it, mode 4 has four panels within 3 % and "
        "one within 6 %. The overall modes, the limits and the welding estimates are checked by limit cases only.",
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
