"""The specified minimum yield stress of a steel, from its grade."""

import re
import unicodedata
from dataclasses import dataclass

from panelbench.campaigns.designations import DesignationError

GIVE_FY = "Give the yield stress itself, in a column `fy [MPa]`."
# A hull steel's strength level, which is about its yield stress in kgf/mm², and that stress in MPa.
HULL_LEVELS = {"": 235.0, "32": 315.0, "36": 355.0, "40": 390.0}
SOCIETY = r"(?P<society>DNV|NV|VL|LR|ABS|BV|GL|KR|NK|CCS|RINA|ASTMA131|A131|K)?(?:GRADE|GR)?"
HULL = re.compile(SOCIETY + r"(?:(?P<letters>[ADEF]H?|HT?S?|)(?P<level>32|36|40)(?:TM|N|Z25|Z35)*|[ABDE]|NS|MS|MILD)")
EXTRA_HIGH = re.compile(SOCIETY + r"(?P<letters>[ADEF]H?)(?P<fy>420|460|500|550|620|690)")
EUROPEAN = re.compile(r"(?:EN10\d{3}\d?)?S(?P<fy>235|275|355|420|460|500|550|620|690|890|960)(?:[A-Z][A-Z0-9]*)?")
CANADIAN = re.compile(r"(?:CSA)?(?:G4021M?)?(?:GRADE|GR)?(?P<fy>300|350)WT?")
AMERICAN = {r"ASTMA36M?": 250.0, r"(ASTM)?A572M?(GRADE|GR)?50": 345.0, r"(ASTM)?A992M?": 345.0}


@dataclass(frozen=True)
class Grade:
    """`fy` in MPa holds, by `standard`, for parts up to `thickest` mm."""

    fy: float
    standard: str
    thickest: float

    @property
    def reading(self) -> str:
        """How the name was understood."""
        return f"a nominal yield stress of {self.fy:g} MPa ({self.standard}, up to {self.thickest:g} mm)"


def read_grade(name: str) -> Grade:
    """The grade of this name. One that is unknown, or that two standards use, raises DesignationError."""
    text = re.sub(r"[\W_]|STEEL", "", unicodedata.normalize("NFKC", name).upper())
    if european := EUROPEAN.fullmatch(text):
        # The product standards step down from 16 mm; the design standard keeps the name's figure to 40 mm.
        fy = float(european["fy"])
        return Grade(fy, "EN 1993-1-1" if fy <= 460 else "EN 10025-6", 40)
    if canadian := CANADIAN.fullmatch(text):
        return Grade(float(canadian["fy"]), "CSA G40.21", 40)
    for pattern, fy in AMERICAN.items():
        if re.fullmatch(pattern, text):
            return Grade(fy, "ASTM", 100)
    if text in ("A36", "GRADEA36"):
        message = "This grade is ambiguous: ASTM A36 yields at 250 MPa, and the hull steel A36 at 355 MPa."
        raise DesignationError(message, "Write ASTM A36, or AH36.")
    if (hull := HULL.fullmatch(text)) and (hull["society"] or hull["letters"] != ""):
        return Grade(HULL_LEVELS[hull["level"] or ""], "IACS UR W11", 100)
    # A500 and A690 are ASTM standards too.
    if (high := EXTRA_HIGH.fullmatch(text)) and (high["society"] or high["letters"] != "A"):
        return Grade(float(high["fy"]), "IACS UR W16", 50)
    raise DesignationError("This is not a grade that panelbench knows, such as AH36 or S355.", GIVE_FY)
