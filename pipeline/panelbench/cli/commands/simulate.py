"""`simulate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from panelbench.cli.completion import method_ids
from panelbench.cli.output import JsonOption, SetOption, pairs, show, show_json, show_values
from panelbench.cli.reader_options import reader_options
from panelbench.findings import UsageError

app = typer.Typer()

SAMPLE_FILES = (".csv", ".xlsx", ".json")


@app.command()
@reader_options()
def simulate(
    specimen: Annotated[str, typer.Argument(metavar="SPECIMEN", help="Its name, or CAMPAIGN/NAME.")],
    method: Annotated[str, typer.Argument(metavar="METHOD", autocompletion=method_ids)],
    file: Annotated[Path | None, typer.Option(help="Take the specimen from this table.")] = None,
    samples: Annotated[int, typer.Option(metavar="N", help="Number of samples.")] = 1000,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")] = 0,
    scatter: Annotated[
        list[str] | None, typer.Option(metavar="INPUT=COV", help="Such as w0_plate=0.5; adds to calibration.scatter.")
    ] = None,
    settings: SetOption = None,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Processes. Default: one for each core.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write every sample to this file.")] = None,
    as_json: JsonOption = False,
    **reading: Any,
) -> None:
    """Find the spread of a prediction, and the inputs that drive it, by Monte Carlo."""
    from panelbench.api import simulate as api
    from panelbench.report.tables.model import Table
    from panelbench.report.tables.simulation import drivers_table, spread_values

    if output and (output.suffix.lower() not in SAMPLE_FILES or not output.parent.is_dir()):
        raise UsageError(f"--output must be in a folder that exists, and end in {' or '.join(SAMPLE_FILES)}.")
    found = api.simulate(
        specimen,
        method,
        samples=samples,
        seed=seed,
        scatter=pairs(scatter, "--scatter"),
        specimens=file,
        options=pairs(settings, "--set"),
        workers=workers,
        scheduler=scheduler,
        **reading,
    )
    if output:
        show(Table("samples", "Samples", found.samples), output=output)
    if as_json:
        show_json({name: value for name, value in vars(found).items() if name != "samples"})
        return
    show_values(f"{specimen} by {method}: {samples} samples, seed {seed}", spread_values(found.spread))
    if found.modes:
        show_values("\nShare of each failure mode", found.modes)
    print()
    show(drivers_table(found.drivers))
