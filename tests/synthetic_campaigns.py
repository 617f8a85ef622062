"""Synthetic campaigns whose results are a method's predictions times known errors, and the stages up to `stats`."""

import numpy as np
import pandas as pd

from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import SPECS, tables_of
from panelbench.fields.specimens import SPECIMENS
from panelbench.stages.predict import predict
from panelbench.stages.publishing import publish
from panelbench.stages.stats import TABLES, stats
from panelbench.stages.workspace import Workspace
from specimens import run_method


def errors(size, bias, scatter, seed=0):
    """Lognormal errors whose logarithms have exactly this standard deviation, and whose median is `bias`."""
    z = np.random.default_rng(seed).normal(size=size)
    return bias * np.exp(scatter * (z - z.mean()) / z.std(ddof=1))


def with_results(panels, method, ratios):
    """The panels with their loads scaled until test / predicted is `ratios`."""
    loaded = panels.assign(sigma_test=panels.get("sigma_test", 100.0))
    scale = ratios / run_method(method, loaded)["ratio"].to_numpy()
    return loaded.assign(**{name: loaded[name] * scale for name in ("sigma_test", "sigma_y", "tau") if name in loaded})


def write_campaign(root, name, panels, toml="", **side_tables):
    folder = root / "raw" / name
    folder.mkdir(parents=True)
    (folder / "campaign.toml").write_text(f'title = "Synthetic"\nsynthetic = true\n{toml}\n')
    units = {column.name: f"{column.name} [{column.unit}]" for column in SPECIMENS if column.unit}
    for file, frame in {"specimens": panels.rename(columns=units), **side_tables}.items():
        pd.DataFrame(frame).to_csv(folder / f"{file}.csv", index=False)


def run_stages(root, params):
    """The stages up to `stats`, without the seconds that validation takes. Returns its tables."""
    stats(predicted(root, params))
    return stored_statistics(root)


def predicted(root, params):
    """The workspace after the stages up to `predict`, which is all that `compare`, `calibrate` and `fit` need."""
    (root / "params.yaml").write_text(params)
    workspace = Workspace.at(root)
    tables = tables_of([read_campaign(folder) for folder in workspace.campaign_folders()])
    with publish(workspace, "ingest") as out:
        for spec in SPECS:
            out.table(spec.name, tables[spec.name], spec)
    predict(workspace)
    return workspace


def stored_statistics(root):
    return {name: Workspace.at(root).read(name) for name in TABLES}
