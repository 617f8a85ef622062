"""Headers of a specimen table whose meaning depends on the other headers, or on the kind of campaign."""

import re
from dataclasses import replace

from panelbench.fields.campaigns import Kind
from panelbench.fields.specimens import RESULTS, SPECIMENS
from panelbench.files import units
from panelbench.findings import Finding
from panelbench.typed_columns.headers import KEEP, map_remedy
from panelbench.typed_columns.vocabulary import By, Match, Vocabulary
from panelbench.typed_columns.wording import fold, spell_out, words

SERIAL = ("no", "nr", "number")
PROFILE = ("profile", "stiffenerprofile", "profilesize", "stiffenersize", "stiffenerscantlings")
# In a table of plates, these mean something else.
SIZE = ("section", "size", "scantling", "scantlings", "dimensions")
SECONDARY = re.compile(r"\bsec(\.|ondary)? ?stiff", re.IGNORECASE)
NO_COLLAPSE = re.compile("(is)?lowerbound|censored|runout|survived|(did)?(no|not|un)(collapsed?|failed|failure|peak)")
NO_HEADER = "column1"
COMPUTED = re.compile(
    r"(?<![^\W_])(?:nl)?fe[am]?(?![^\W_])|abaqus|ansys|numerical|(?<=[Pu])(?-i:FE[AM]?)\b", re.IGNORECASE
)
# Beside a word such as FE, these name a result of whichever kind the unit shows.
BARE_RESULTS = {"P_test": ("", "p", "n", "f", "load", "result"), "sigma_test": ("", "sigma", "stress", "result")}
IT_IS_NUMERICAL = 'For finite element results give `add --numerical`, or kind = "numerical" in campaign.toml.'


def revise(
    matches: list[Match], vocabulary: Vocabulary, *, kind: Kind | None, declared: frozenset[str]
) -> list[Finding]:
    """See `headers.Revise`. A table outside a campaign has no `kind`. The `declared` headers are the user's own."""
    for place, match in enumerate(matches):
        if match.by == By.WORDING and {match.header, match.name} & (declared - {*SPECIMENS.names}):
            matches[place] = match.unused()
    _name_by_number(matches)
    _name_of_a_profile(matches)
    _width_of_a_plate(matches)
    _secondary_stiffeners(matches)
    _lower_bounds(matches)
    _drop_idle_shorthands(matches)
    return [*_in_capitals(matches), *_computed_results(matches, vocabulary, kind), *_overall_height(matches)]


def _read_as(matches: list[Match], place: int, name: str, by: By = By.NAME) -> None:
    matches[place] = replace(matches[place], fields=(SPECIMENS[name],), by=by)


def _name_by_number(matches: list[Match]) -> None:
    """A first column called `No.`, or with no header, names the specimens if no other does."""
    first = fold(matches[0].header) if matches else ""
    others = [match.by for match in matches if match.field and match.means("specimen")]
    unrivalled = not others if first == NO_HEADER else first in SERIAL and all(by == By.WORDING for by in others)
    if unrivalled and matches[0].by != By.MAPPING:
        _read_as(matches, 0, "specimen")


def _name_of_a_profile(matches: list[Match]) -> None:
    """`Profile` holds names where its unit is mm. So do it and `Size` beside a column of kinds, such as `Type`."""
    has_kinds = any(match.means("stiffener") and fold(match.name) not in (*PROFILE, *SIZE) for match in matches)
    in_mm = PROFILE if any(match.means("hw") for match in matches) else (*PROFILE, "stiffener")
    for place, match in enumerate(matches):
        name = "" if match.by == By.MAPPING else fold(match.name)
        if (has_kinds and name in (*PROFILE, *SIZE)) or (name in in_mm and match.unit == "mm"):
            _read_as(matches, place, "profile_name", By.WORDING)


def _width_of_a_plate(matches: list[Match]) -> None:
    """Without stiffeners, the plate's width is both b and B."""
    spacings = [place for place, match in enumerate(matches) if match.means("b")]
    stiffened = any(match.means("stiffener", "profile_name", "hw", "tw", "n_stiffeners") for match in matches)
    if not stiffened and len(spacings) == 1 and spell_out(matches[spacings[0]].name) == "platewidth":
        _read_as(matches, spacings[0], "b", matches[spacings[0]].by)


def _secondary_stiffeners(matches: list[Match]) -> None:
    """After their count, a PULS sheet may repeat the stiffener's headers for the secondary ones."""
    start = next((place for place, match in enumerate(matches) if SECONDARY.search(match.name)), len(matches))
    before = {match.header for match in matches[:start]}
    for place in range(start, len(matches)):
        if matches[place].header in before:
            matches[place] = matches[place].unused()


def _lower_bounds(matches: list[Match]) -> None:
    """The opposite of `collapsed` must neither be mapped to it, nor be passed over."""
    doubt = Finding(
        "warning",
        "It may mark results that are lower bounds, which would count as collapses.",
        "Add a column `collapsed`, with no for those.",
    )
    given = any(match.means("collapsed") for match in matches)
    for place, match in enumerate(matches):
        if not given and match.by == By.NOTHING and NO_COLLAPSE.fullmatch(fold(match.name)):
            matches[place] = match.unused(doubt)


def _drop_idle_shorthands(matches: list[Match]) -> None:
    """Another program's column for what the table gives under its own name would pass for used."""
    for place, match in enumerate(matches):
        if match.field and match.tentative and len(match.field.sets) == 1:
            (name,) = match.field.sets
            if other := next((other for other in matches if other.field and other.means(name)), None):
                matches[place] = match.unused(Finding("warning", f"{name} is read from {other.header!r}."))


def _in_capitals(matches: list[Match]) -> list[Finding]:
    """Where the headers have been capitalised, a lone `B` is the spacing: without `b` the table has no reading."""
    places = {units.split_header(match.header)[0]: place for place, match in enumerate(matches)}
    if not {"B", "T"} <= places.keys() or {"t", "hw", "tw"} & places.keys():
        return []
    width = matches[places["B"]]
    if width.by == By.MAPPING or any(
        m.means("b", "n_stiffeners") and not m.tentative for m in matches if m is not width
    ):
        return []
    _read_as(matches, places["B"], "b")
    message = "The headers are in capitals, so B is read as the stiffener spacing b."
    return [Finding("warning", message, "If it is the overall width, add b.", column=width.header)]


def _overall_height(matches: list[Match]) -> list[Finding]:
    if not any(match.means("tf") for match in matches):
        return []
    message = "This is read as the clear web height hw, without the flange."
    return [
        Finding(
            "warning",
            message,
            f"If it is, say so with {map_remedy(m.header, 'hw')}; if not, take off tf.",
            column=m.header,
        )
        for m in matches
        if m.by == By.WORDING
        and m.means("hw")
        and not any(word.startswith(("w", "hw")) for word in words(m.name))
        and not any(other.means("hw") for other in matches if other is not m)
    ]


def _computed_results(matches: list[Match], vocabulary: Vocabulary, kind: Kind | None) -> list[Finding]:
    """`P_FE` and its like are the results of numerical cases, and never pass for those of tests."""
    computed = {
        place: name
        for place, match in enumerate(matches)
        if COMPUTED.search(match.name) and (name := _result_named(match, vocabulary))
    }
    others = [place for place, match in enumerate(matches) if match.means(*RESULTS) and place not in computed]
    free = {place: name for place, name in computed.items() if matches[place].by != By.MAPPING}
    if kind == "numerical" or (kind is None and not others):
        for place, name in free.items():
            _read_as(matches, place, name, By.NAME if kind else By.WORDING)
        for place in others if computed else ():
            if matches[place].by != By.MAPPING:
                matches[place] = matches[place].unused(Finding("warning", "The computed results are used instead."))
        return []
    for place in free:
        doubt = Finding("warning", "It holds computed results, which are no tests.", "" if others else IT_IS_NUMERICAL)
        matches[place] = matches[place].unused(doubt)
    message, remedy = (
        "This looks like a computed result, but counts as a test.",
        f"{IT_IS_NUMERICAL} Or map it to `{KEEP}`.",
    )
    mapped = computed.keys() - free.keys() if kind else ()
    return [Finding("warning", message, remedy, column=matches[place].header) for place in sorted(mapped)]


def _result_named(match: Match, vocabulary: Vocabulary) -> str | None:
    """The result that a header names once its word for finite elements is taken away."""
    if match.by == By.MAPPING:
        return match.field.name if match.field and match.means(*RESULTS) else None
    rest = COMPUTED.sub("", match.name).strip(" _,-()")
    named = [field.name for field in vocabulary.look_up(rest, rest, match.unit).fields if field.name in RESULTS]
    named = named or [name for name, bare in BARE_RESULTS.items() if spell_out(rest) in bare]
    fitting = [
        name for name in named if not units.parse_unit(match.unit) or units.fits(match.unit, SPECIMENS[name].unit)
    ]
    return fitting[0] if len(fitting) == 1 else None
