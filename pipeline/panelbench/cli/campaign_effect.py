"""What `compare --without` prints and draws."""

from dataclasses import replace
from pathlib import Path

from panelbench.api.campaign_effect import CampaignEffect
from panelbench.cli.output import SUFFIXES, Format, show, write_plot
from panelbench.cli.pages import page
from panelbench.report.tables.campaign_effect import brief_effect, effect_table
from panelbench.stages.destinations import write_file


def show_effect(
    found: CampaignEffect,
    about: str,
    form: Format | None,
    output: Path | None,
    plot: Path | None,
    *,
    full: bool,
    numerical: bool,
) -> None:
    """`about` says what the ratios are of."""
    campaign, frame, ratios, confidence = found
    about = "SYNTHETIC data counted. " * bool(frame["n_synthetic"].any()) + about
    form = form or SUFFIXES.get(output.suffix.lower() if output else "", Format.text)
    table = effect_table(frame, f"{about}, without and with {campaign}")
    if form is Format.text and not full:
        text = page(brief_effect(frame, ratios, f"{about}, without → with {campaign}", confidence, numerical))
        if output:
            write_file(output, text)
        else:
            print(text, end="")
    else:
        show(table if form in (Format.md, Format.latex) and not full else replace(table, frame=frame), form, output)
    if plot:
        from panelbench.report.figures.campaign_effect import effect_figure

        write_plot(plot, effect_figure(frame, ratios, campaign, confidence, numerical))
