"""RP-C201 sections 7.7 and 7.8 applied to a member, which is a stiffener or a girder with its plating."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask, lazy
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.section import gross_section, web_shear_resistance
from panelbench.methods.catalogue.c201 import stiffener
from panelbench.methods.catalogue.c201.column import Column
from panelbench.methods.catalogue.c201.interaction import BeamColumn
from panelbench.methods.engine.declaration import Remark
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.verdict import Modes, Verdict, choose, verdict, worst

# The equations of the checks, in the order of `Faces`.
PLATE_SIDE = ("7.53", "7.52", "7.50", "7.51")
STIFFENER_SIDE = ("7.55", "7.54", "7.56", "7.57")
SIMPLE = ("7.60, 7.64", "7.59, 7.63", "7.61", "7.62")
FORMULAS = (
    "plate in compression: N/Nkp + Msag/(Mp (1 − N/NE)) + u",
    "flange in tension: N/Nks − 2N/NRd,s + Msag/(Mst (1 − N/NE)) + u",
    "flange in compression: N/Nks + Mhog/(Ms (1 − N/NE)) + u",
    "plate in tension: N/Nkp − 2N/NRd,p + Mhog/(Mp (1 − N/NE)) + u",
)


class Ends(NamedTuple):
    """Which members are checked in which way. Clamped ends count as continuous."""

    continuous: Mask
    sniped: Mask
    pinned: Mask


@per_panels
def ends_of(p: Panels) -> Ends:
    sniped, pinned = p.ends == "sniped", p.ends == "pinned"
    return Ends(~(sniped | pinned), sniped, pinned)


@per_panels
def _hybrid(p: Panels) -> Mask:
    return p.fy_plate != p.fy_stiffener


def web_shear(p: Panels, V: Array, gamma_m: float, show: Ledger) -> tuple[Array, Remark]:
    """V/VRd, and the flag for a force at which section 7.8 asks for a reduction that it gives no formula for."""
    show("V", V, "kN", "7.76", "shear force at a support, without p0")
    resistance = web_shear_resistance(p) / gamma_m
    usage = V / show("VRd", resistance, "kN", "7.76", "(hw + tf) tw fy_web/(√3 γM)")
    show("V/VRd", usage, "", "7.76", "limit: the web in shear")
    return usage, Remark(usage > 0.5, "V > 0.5 VRd, where section 7.8 asks for a reduced section and none is made")


@dataclass(frozen=True, eq=False)
class Member:
    """A member under the axial force N and the line loads q, which are positive on the plate side.

    `q` comes from the lateral load and `q0` from p0. `u` is the shear term. `tripping(length, name)` is the tripping
    strength fT for a distance between sideways supports. Without `optimal`, z* of a continuous member is 0.
    """

    p: Panels
    column: Column
    N: Array
    q: Array
    q0: Array
    u: Array
    tripping: Callable[[Array, str], Array]
    gamma_m: float
    optimal: bool
    show: Ledger

    def check(self) -> Verdict:
        """The largest left side of the equations that apply."""
        ends, beam, checks, unloaded = ends_of(self.p), self.beam, [], []
        if not ends.continuous.all():
            checks.append(self._simply_supported(ends).only(~ends.continuous))
        if ends.continuous.any():
            either = np.abs(self.q) <= self.q0
            for side in (1, -1):
                loaded = either | (side * self.q > 0)
                check = self._continuous(side, loaded)
                checks.append(check.only(ends.continuous & loaded))
                if not loaded.all():
                    unloaded.append(check.only(ends.continuous & ~loaded))
        usage, mode = worst(*checks)
        usage = usage + self.u
        usage[self.N >= beam.R.NE] = np.inf
        result = Verdict(usage, mode)
        # The best z* of the loaded side alone would make the least pressure a gain over none.
        for other in unloaded:
            result = result.provided(other.usage + self.u, other.mode)
        return self._within_squash_load(result)

    def _within_squash_load(self, result: Verdict) -> Verdict:
        """With one yield stress the checks keep N below NRd. With two they need not, since they see only the faces."""
        hybrid, p = _hybrid(self.p), self.p
        if not hybrid.any():
            return result
        squash = self.column.R.NRd_plate + p.stiffener_area * (p.fy_stiffener - p.fy_plate) / self.gamma_m
        limit = self.show("N/NRd", self.N / squash, "", "7.65", "limit: the squash load (se t fy_plate + As fys)/γM")
        return result.provided(limit * hybrid, Mode.YIELD)

    @lazy
    def fT(self) -> Array:
        return self.tripping(self.p.L_tripping, "lT")

    @lazy
    def fks(self) -> Array:
        show, c = self.show, self.column
        lam = show("λ,s", np.sqrt(self.fT / c.fE), "", "7.23", "√(fT/fE)")
        mu = show("μ,s", stiffener.mu_column(lam, c.flange_imperfection), "", "7.26", "(0.34 + 0.08 zt/ie)(λ − 0.2)")
        fks = stiffener.f_k(self.fT, lam, mu)
        return show("fks", fks, "MPa", "7.22", "fT χ(λ, μ), the column strength on the flange side")

    @lazy
    def beam(self) -> BeamColumn:
        Nks = self.column.section.area * self.fks / self.gamma_m
        return BeamColumn(self.N, self.column.R, self.show("Nks", Nks, "kN", "7.66", "Ae fks/γM"))

    @lazy
    def bent(self) -> bool:
        """Whether any member has a line load."""
        return bool(self.q.any() or self.q0.any())

    @lazy
    def Ms1(self) -> Array:
        fT = self.tripping(np.minimum(0.4 * self.p.L, self.p.L_tripping), "min(0.4 l, lT)")
        return self.show("Ms1", self.column.Wes * fT / self.gamma_m, "kN·m", "7.68", "Wes fT/γM: Ms at a support")

    @lazy
    def Ms2(self) -> Array:
        fT = self.tripping(np.minimum(0.8 * self.p.L, self.p.L_tripping), "min(0.8 l, lT)")
        return self.show("Ms2", self.column.Wes * fT / self.gamma_m, "kN·m", "7.69", "Wes fT/γM: Ms in the span")

    @lazy
    def modes(self) -> tuple[Mode | Modes, ...]:
        """In the order of `Faces`.

        The flange trips if tripping costs it more than column buckling does. Where N/Nks − N/NRd, the mean of its
        two axial terms, passes 1, the check of its tension side fails while the flange is still compressed.
        """
        trips = self.fT**2 < self.fks * self.p.fy_stiffener
        flange = choose(trips, Mode.TRIPPING, Mode.STIFFENER_INDUCED)
        compressed = self.beam.axial.flange_compression + self.beam.axial.flange_tension > 2
        return Mode.PLATE_INDUCED, choose(compressed, flange, Mode.TENSION_YIELD), flange, Mode.TENSION_YIELD

    def _continuous(self, side: int, loaded: Mask) -> Verdict:
        """(7.50-7.53) for a load on the plate side, which is side 1; (7.54-7.57) for one on the stiffener side."""
        show, beam, section = self.show, self.beam, self.column.section
        Ms = self.Ms1 if side > 0 else self.Ms2
        sagging, hogging = self._continuous_moments(side, loaded)
        faces = beam.faces(sagging, hogging, Ms) if self.bent else beam.axial
        # The best z* makes two checks equal, so the mode is that of the largest at z* = 0, which yields first.
        mode = worst(*map(verdict, faces, self.modes)).mode
        if self.optimal:
            shift = beam.best_shift(faces, Ms, section.z_plate, section.z_top - self.p.tf / 2)
            if show.records:
                show("z*", shift / np.maximum(self.N, 1e-300), "mm", "7.7.1", "shift of N that makes the usage least")
            sagging, hogging = sagging + shift, hogging - shift
            faces = beam.faces(sagging, hogging, Ms)
        show("Msag", sagging, "kN·m", "7.7.1", "M2 + N z*" if side > 0 else "M1 + N z*")
        show("Mhog", hogging, "kN·m", "7.7.1", "M1 − N z*" if side > 0 else "M2 − N z*")
        self._show_faces(faces, PLATE_SIDE if side > 0 else STIFFENER_SIDE, FORMULAS)
        return Verdict(faces.largest, mode)

    def _continuous_moments(self, side: int, loaded: Mask) -> tuple[Array, Array]:
        """The sagging and the hogging moment from the load on one side."""
        show, q = self.show, loaded * (np.maximum(side * self.q, 0.0) + self.q0) if self.bent else self.q
        show("q", q, "N/mm", "7.8", f"line load on the {'plate' if side > 0 else 'stiffener'} side")
        if not self.bent:
            return q, q
        M1 = show("M1", q * self.p.L**2 / 12, "kN·m", "7.7.1", "q l²/12 at a support")
        M2 = show("M2", M1 / 2, "kN·m", "7.7.1", "q l²/24 at mid-span")
        return (M2, M1) if side > 0 else (M1, M2)

    def _simply_supported(self, ends: Ends) -> Verdict:
        """(7.59-7.64). A sniped member has the two checks that its moment's sign selects; a pinned one has all four."""
        show, p, zp = self.show, self.p, self.column.section.z_plate
        z, meaning = zp, "N acts in the plate: zp"
        if ends.pinned.any():
            gross = show("zp,gross", gross_section(p).z_plate, "mm", "", "from the gross centroid to the plate")
            z, meaning = np.where(ends.pinned, zp - gross + p.e, zp), "to the load line: zp − zp,gross + e"
        shift = self.N * show("z*", z, "mm", "7.7.2", meaning)
        sagging, hogging = self._simple_moments(shift)
        sags, hogs = ends.pinned | ~(sagging < 0), ends.pinned | (hogging > 0)
        checks = []
        if sags.any():
            pair = self.beam.sagging(show("Msag", sagging, "kN·m", "7.7.2", "q l²/8 + N z*"))
            self._show_faces(pair, SIMPLE[:2], FORMULAS[:2])
            checks.append(worst(*map(verdict, pair, self.modes[:2])).only(sags))
        if hogs.any():
            pair = self.beam.hogging(show("Mhog", hogging, "kN·m", "7.7.2", "−q l²/8 − N z*"), self.Ms2)
            self._show_faces(pair, SIMPLE[2:], FORMULAS[2:])
            checks.append(worst(*map(verdict, pair, self.modes[2:])).only(hogs))
        return worst(*checks)

    def _simple_moments(self, shift: Array) -> tuple[Array, Array]:
        """The largest sagging and hogging moments. p0 acts with the lateral load, and alone against a lesser one."""
        if not self.bent:
            return shift, -shift
        either, own = np.abs(self.q) <= self.q0, self.q + np.sign(self.q) * self.q0
        high, low = np.where(either, np.maximum(own, self.q0), own), np.where(either, np.minimum(own, -self.q0), own)
        self.show("q,sag", high, "N/mm", "7.8", "line load for Msag, positive on the plate side")
        self.show("q,hog", low, "N/mm", "7.8", "line load for Mhog, positive on the plate side")
        lever = self.p.L**2 / 8
        return high * lever + shift, -low * lever - shift

    def _show_faces(self, faces: Sequence[Array], equations: Sequence[str], formulas: Sequence[str]) -> None:
        if self.show.records:
            for face, equation, formula in zip(faces, equations, formulas, strict=True):
                self.show("check", face + self.u, "", equation, formula)
