"""Which record is whose, where one file of digitised curves may serve several specimens."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.findings import DataError, Finding
from panelbench.measurements.config import RecordSettings
from panelbench.measurements.exports.digitiser import read_data_sets
from panelbench.measurements.locate import files_by_specimen, named_in


def records_by_specimen(
    folder: Path, settings: RecordSettings, specimens: list[str], findings: list[Finding]
) -> Iterator[tuple[str, Path, str, str | None]]:
    """Each specimen's file with its name for messages, and its data set where the file has several."""
    listed = [*settings.datasets, *(settings.digitised if isinstance(settings.digitised, list) else ())]
    for specimen in (name for name in listed if name not in specimens):
        message, remedy = "[records] names a specimen that the table lacks.", "Spell it as the specimen table does."
        findings.append(Finding("error", message, remedy, CAMPAIGN_TOML, value=specimen))
    sets: dict[str, list[str]] = {}

    def own_sets(path: Path, name: str, specimen: str) -> list[str]:
        if name not in sets:
            sets[name] = []
            with suppress(DataError):  # Reading the record reports it.
                sets[name] = list(read_data_sets(path, name, settings.encoding, settings.decimal))
        if specimen in settings.datasets:
            return [title for title in sets[name] if title == settings.datasets[specimen]]
        return [title for title in sets[name] if named_in(title, specimens) == [specimen]]

    def named_within(path: Path, name: str) -> list[str]:
        return [specimen for specimen in specimens if own_sets(path, name, specimen)]

    used: dict[str, set[str | None]] = {}
    for specimen, path, name in files_by_specimen(folder, settings, "records", specimens, findings, named_within):
        own = own_sets(path, name, specimen)
        dataset = own[0] if len(own) == 1 else settings.datasets.get(specimen)
        used.setdefault(name, set()).add(dataset)
        yield specimen, path, name, dataset
    for name, taken in used.items():
        if None not in taken and (others := [title for title in sets[name] if title not in taken]):
            message = f"These data sets belong to no specimen, and are not read: {', '.join(others)}."
            remedy = 'Say whose one is under [records] in campaign.toml: datasets = { "SPECIMEN" = "NAME" }.'
            findings.append(Finding("warning", message, remedy, name))
