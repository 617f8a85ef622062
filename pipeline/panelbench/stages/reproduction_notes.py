"""Where the campaigns' notes on published tables lie."""

from collections.abc import Iterable
from pathlib import Path

from panelbench.method_runs.reproduction_notes import FILE, Notes, load_notes
from panelbench.stages.initialise import bundled


def read_notes(root: Path, campaigns: Iterable[str]) -> dict[str, Notes]:
    """The notes by campaign. A bundled campaign that was copied before it had any gets those of the package."""
    notes = {}
    for campaign in sorted(set(campaigns)):
        name = f"raw/{campaign}/{FILE}"
        if path := next((place / name for place in (root, bundled()) if (place / name).is_file()), None):
            notes[campaign] = load_notes(path, name)
    return notes
