"""`calibrate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from panelbench.cli.completion import method_ids
from panelbench.cli.evidence_options import Damaged, Full, Numerical, Synthetic, Where, WithinValidity, exclusion_tables
from panelbench.cli.output import (
    JsonOption,
    show_json,
)
from panelbench.cli.reader_options import OPTIONS, flags_of, reader_options
from panelbench.findings import UsageError

app = typer.Typer()


@app.command()
@reader_options()
def calibrate(
    method: Annotated[str | None, typer.Argument(metavar="[METHOD]", autocompletion=method_ids)] = None,
    pairs: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A CSV or XLSX table, instead of a method.")
    ] = None,
    test: Annotated[str | None, typer.Option(metavar="COL", help="Its column of test results.")] = None,
    predicted: Annotated[str | None, typer.Option(metavar="COL", help="Its column of predictions.")] = None,
    v_rt: Annotated[
        float | None, typer.Option(help="Its predictions' COV from the basic variables. Default: 0.")
    ] = None,
    where: Where = None,
    numerical: Numerical = False,
    two_step: Annotated[
        bool, typer.Option("--two-step", help="Combine test / FE on the tests with FE / predicted on numerical cases.")
    ] = False,
    fe_method: Annotated[
        str | None, typer.Option(metavar="ID", help="Its FE predictions of the tests. Default: shell-fe.")
    ] = None,
    damaged: Damaged = False,
    within_validity: WithinValidity = False,
    synthetic: Synthetic = False,
    v_known: Annotated[float | None, typer.Option(help="V_delta, where it is known beforehand.")] = None,
    prior: Annotated[Path | None, typer.Option(metavar="FILE", help="The --json output for earlier tests.")] = None,
    lower_by: Annotated[float | None, typer.Option(help="Count the tests that lower the factor by this share.")] = None,
    full: Full = False,
    as_json: JsonOption = False,
    **reading: Any,
) -> None:
    """Recommend a safety factor for a method.

    With --full or --json, also the partial factors of EN 1990 Annex D.8 and a resistance factor by FORM in detail.
    """
    from panelbench.api import calibrate as api
    from panelbench.api.calibrate_pairs import calibrate_pairs
    from panelbench.cli.pages import brief_page, in_parts, page
    from panelbench.report.tables.brief_calibration import brief_calibration
    from panelbench.report.tables.calibration import assumptions_text, one_calibration

    shared: dict[str, Any] = {"where": where, "v_known": v_known, "prior": prior, "lower_by": lower_by}
    for_pairs: dict[str, Any] = {"v_rt": v_rt, **reading}
    for_method: dict[str, Any] = {"damaged": damaged, "within_validity": within_validity, "synthetic": synthetic}
    for_method |= {"numerical": numerical, "two_step": two_step, "fe_method": fe_method}
    if method and not (pairs or test or predicted):
        _refuse_any(for_pairs, "--pairs")
        found = api.calibrate(method, **shared, **for_method)
    elif pairs and test and predicted and not method:
        _refuse_any(for_method, "a METHOD")
        found = calibrate_pairs(pairs, test=test, predicted=predicted, **shared, **for_pairs)
    else:
        raise UsageError("Give either a METHOD, or all of --pairs FILE --test COL --predicted COL.")
    if as_json:
        show_json(found.to_dict())
        return
    print(brief_page(brief_calibration(found, bool(lower_by)), whole=full), end="")
    if full:
        tables = [part for table in one_calibration(found) for part in in_parts(table)]
        print(f"\n{page([*tables, assumptions_text(found.assumptions), *exclusion_tables(found.exclusions)])}", end="")


def _refuse_any(options: dict[str, Any], needed: str) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            flag = flags_of({name: value}) if name in OPTIONS else f"--{name.replace('_', '-')}"
            raise UsageError(f"{flag} goes with {needed} only.")
