"""Campaigns joined into the tables that are stored, and validated together."""

from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd

from panelbench.campaigns import completion
from panelbench.campaigns.campaign import Campaign
from panelbench.campaigns.designs import design_names
from panelbench.campaigns.origins import origins_of
from panelbench.campaigns.validation.sense import specimen_rules
from panelbench.fields.campaigns import CAMPAIGNS, FINDINGS, ORIGINS
from panelbench.fields.measurements import TABLES
from panelbench.fields.model import PLACE, TableSpec
from panelbench.fields.specimens import SPECIMENS
from panelbench.files.grid import cell_text
from panelbench.findings import Finding
from panelbench.typed_columns.rules import (
    Evaluator,
    apply_rules,
    dictionary_rules,
    evaluate,
    reference_rule,
    tidy,
)

SPECS = (SPECIMENS, CAMPAIGNS, ORIGINS, *TABLES)


def validate(campaigns: Sequence[Campaign], evaluator: Evaluator = evaluate) -> list[Finding]:
    """Every finding of the campaigns. Each table is validated once, with the rows of all campaigns in it."""
    findings = [finding for campaign in campaigns for finding in campaign.findings]
    read = [
        c.draft.frame.filter([*SPECIMENS.names, *PLACE]).assign(campaign=c.name, numerical=c.config.numerical)
        for c in campaigns
        if c.draft
    ]
    if not read:
        return tidy(findings)
    specimens = _joined(read)
    rules = specimen_rules(specimens, specimens["numerical"].to_numpy())
    broken = apply_rules(specimens, SPECIMENS.name, rules, evaluator)
    refused = {(campaign.name, name) for campaign in campaigns if campaign.draft for name in campaign.draft.refused}
    broken = [finding for finding in broken if (finding.campaign, finding.column) not in refused]
    for spec in TABLES:
        if len(table := _side_table(campaigns, spec)):
            rules = [*dictionary_rules(table, spec), reference_rule(table, "specimen", specimens)]
            broken += apply_rules(table, spec.name, rules, evaluator)
    by_name = {campaign.name: campaign for campaign in campaigns}
    return tidy([*findings, *(by_name[finding.campaign].placed(finding) for finding in broken)])


def tables_of(campaigns: Sequence[Campaign]) -> dict[str, pd.DataFrame]:
    """The tables of `SPECS`, by name, for campaigns that have been validated without an error."""
    specimens, origins, about = [], [], []
    for campaign in campaigns:
        if campaign.draft is None:
            continue
        draft, config = campaign.draft.copy(), campaign.config
        completion.derive_results(draft)
        draft.fill("design", design_names(draft.frame, exact=config.numerical), "derived", "the dimensions")
        origins.append(origins_of(draft, config.provenance).assign(campaign=campaign.name))
        draft.fill("laboratory", config.laboratory, "given", "")
        specimens.append(draft.frame.assign(campaign=campaign.name))
        described = {column.name: getattr(config, column.name, None) for column in CAMPAIGNS}
        about.append({**described, "campaign": campaign.name, "title": config.title or campaign.name})
    return {
        SPECIMENS.name: completion.finished(_joined(specimens)),
        CAMPAIGNS.name: pd.DataFrame(about).astype({"year": "Int64"}),
        ORIGINS.name: _joined(origins),
        **{spec.name: _side_table(campaigns, spec) for spec in TABLES},
    }


def findings_frame(findings: Sequence[Finding]) -> pd.DataFrame:
    frame = pd.DataFrame(map(asdict, findings), columns=FINDINGS.names)
    return frame.astype({name: "Int64" if name == "row" else "str" for name in FINDINGS.names})


def _side_table(campaigns: Sequence[Campaign], spec: TableSpec) -> pd.DataFrame:
    parts = [c.tables[spec.name].assign(campaign=c.name) for c in campaigns if len(c.tables.get(spec.name, ()))]
    return _joined(parts) if parts else pd.DataFrame()


def _joined(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """One frame under the other. A user's column that holds numbers in one and words in another becomes text."""
    joined = pd.concat([frame.dropna(axis="columns", how="all") for frame in frames], ignore_index=True)
    for name in joined.columns[joined.dtypes == "object"]:
        if pd.api.types.infer_dtype(joined[name], skipna=True).startswith("mixed"):
            joined[name] = joined[name].map(cell_text, na_action="ignore").astype("str")
    for name in dict.fromkeys(name for frame in frames for name in frame if name not in joined):
        joined[name] = pd.Series(dtype=next(frame[name].dtype for frame in frames if name in frame))
    return joined
