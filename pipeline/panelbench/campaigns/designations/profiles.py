"""A stiffener's dimensions from its name. Every figure is the name's own: no catalogue is consulted."""

import re
import unicodedata
from dataclasses import dataclass

from panelbench.campaigns.designations import DesignationError
from panelbench.fields.specimens import STIFFENERS, WITH_WEB
from panelbench.typed_columns.wording import fold

KINDS = {
    **{fold(word): kind for kind in WITH_WEB for word in (kind, *STIFFENERS[kind])},
    **dict.fromkeys(("bf", "bp", "bulbplate", "hollandprofile"), "bulb"),
    **dict.fromkeys(("fl",), "flat"),
    **dict.fromkeys(("ia", "ua", "ea", "invertedangle"), "angle"),
}
NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
TIMES = re.compile(r"(?<=\d)\s*(?:mm\s*)?[x×*х]\s*(?=\d)")
SIGNS = str.maketrans("∠⊥", "lt")
# Those that mark the web and the flange of a built-up profile: `400x12 W + 150x20 F`, `400x12 + FB 150x20`.
PLATE_LETTERS = re.compile(r"(?<![a-z])(web|w|flange|flg?|f[bf]?)(?![a-z])")
PARTS = re.compile(r"(?P<before>[^\d/+]*?)(?P<size>\d[\d.,x+/ ]*?)(?: ?mm)?(?P<after>[^\d/+]*)")
EXAMPLES = "Write it like HP 240x10, FB 150x12, L 250x90x10/15 or T 400x12+150x20, in mm; or give hw, tw, bf and tf."
# A web that is lower than this is taken to be in inches.
LOWEST = 25.0
# The height over the thickness. A stockier "HP" is an American bearing pile, whose second number is its weight.
STOCKIEST_BULB = 8.0


@dataclass(frozen=True)
class Profile:
    """The columns of a specimen table, in mm. As there, `hw` of a bulb is its overall height."""

    stiffener: str
    hw: float
    tw: float
    bf: float | None = None
    tf: float | None = None
    rolled: bool = False

    @property
    def reading(self) -> str:
        """How the name was understood."""
        web = f"{self.hw:g} × {self.tw:g} mm"
        if self.stiffener == "bulb":
            return f"a bulb flat {web}, whose height is overall; it counts as its equivalent angle"
        if self.bf is None or self.tf is None:
            return f"a flat bar {web}"
        plates = f"a web of {web} clear of a flange of {self.bf:g} × {self.tf:g} mm"
        if self.rolled:
            return f"a rolled angle, {self.hw + self.tf:g} mm high overall: {plates}, without the fillets"
        return f"a built-up {self.stiffener}, whose height is the web's: {plates}"


def read_profile(name: str, stiffener: str = "") -> Profile:
    """The profile of this name. `stiffener` is its kind, where another column gives that.

    A rolled section is named by its overall height, and a built-up one by its plates. A name that leaves the kind or
    the meaning of the height open raises DesignationError.
    """
    text = TIMES.sub("x", unicodedata.normalize("NFKC", name).lower().strip().translate(SIGNS))
    parts = PARTS.fullmatch(PLATE_LETTERS.sub("", text) if "+" in text else text)
    if not parts or any(mark in name for mark in '"″”'):
        raise DesignationError("This is not a profile's name that panelbench knows.", EXAMPLES)
    size = re.sub(r" *([+/]) *", r"\1", parts["size"].strip())
    form = NUMBER.sub("#", size)
    numbers = [float(number.replace(",", ".")) for number in NUMBER.findall(size)]
    profile = _of_form(_kind(fold(parts["before"] + parts["after"]), stiffener, form), form, numbers)
    _check(profile, max(numbers))
    return profile


def _kind(letters: str, stiffener: str, form: str) -> str:
    if letters and letters not in KINDS:
        raise DesignationError(f"{letters.upper()} is not a kind of profile that panelbench knows.", EXAMPLES)
    named = KINDS.get(letters, stiffener)
    if stiffener and named != stiffener:
        raise DesignationError(f"The name says {named}, and the column stiffener {stiffener}.", "Correct one of them.")
    if not named:
        kinds, letters = ("a bulb or a flat bar", "HP or FB") if form == "#x#" else ("a tee or an angle", "T or L")
        raise DesignationError(f"This name is ambiguous: it may be {kinds}.", f"Put {letters} before it.")
    return named


def _of_form(kind: str, form: str, numbers: list[float]) -> Profile:
    match kind, form, numbers:
        case "bulb" | "flat", "#x#", _:
            return Profile(kind, max(numbers), min(numbers))
        case "tee" | "angle", "#x#+#x#" | "#x#/#x#", _:
            return Profile(kind, max(numbers[:2]), min(numbers[:2]), max(numbers[2:]), min(numbers[2:]))
        case "angle", "#x#", [leg, thickness]:
            return _rolled_angle(leg, leg, thickness, thickness)
        case "angle", "#x#x#", [height, width, thickness]:
            return _rolled_angle(height, width, thickness, thickness)
        case "angle", "#x#x#/#" | "#x#x#x#", [height, width, tw, tf] if width > tw:
            return _rolled_angle(height, width, tw, tf)
        case "tee" | "angle", "#x#x#/#" | "#x#x#x#", [height, second, third, tf] if height > tf:
            tw, bf = sorted((second, third))
            either, other = (
                f"{'T' if kind == 'tee' else 'L'} {hw:g}x{tw:g}+{bf:g}x{tf:g}" for hw in (height, height - tf)
            )
            message = f"This name is ambiguous: {height:g} may be the web's height, or the overall height."
            raise DesignationError(message, f"Name the web and the flange: {either} for the first, or else {other}.")
    raise DesignationError("These numbers do not give each dimension of the profile.", EXAMPLES)


def _rolled_angle(height: float, width: float, tw: float, tf: float) -> Profile:
    if width > height >= LOWEST:
        remedy = "Put the longer leg first if it is the web; or else give hw, tw, bf and tf."
        raise DesignationError("This name is ambiguous: either leg may be the web.", remedy)
    return Profile("angle", height - tf, tw, width, tf, rolled=True)


def _check(profile: Profile, largest: float) -> None:
    if largest < LOWEST:
        raise DesignationError("This name seems to be in inches.", EXAMPLES)
    least = STOCKIEST_BULB if profile.stiffener == "bulb" else 2
    plates = [(profile.hw, profile.tw), *([(profile.bf, profile.tf)] if profile.bf is not None else [])]
    if not all(thickness and width >= least * thickness for width, thickness in plates):
        raise DesignationError(f"Read as {profile.reading}, this is no real stiffener.", EXAMPLES)
