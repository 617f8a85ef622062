"""The page of the numerical cases."""

from panelbench.report.contents import Contents
from panelbench.report.site.explorer import samples
from panelbench.report.site.index import matrices_of
from panelbench.report.site.rendering import render_page


def numerical_page(contents: Contents) -> str:
    order = contents.order(numerical=True)
    sample = next((sample for sample in samples(contents) if sample.numerical), None)
    counted = set(contents.numerical_ratios["method"].unique())
    return render_page(
        "numerical",
        contents,
        root="",
        tables=contents.tables,
        pictures={method: sample.picture(method) for method in order if sample and method in counted},
        matrices=matrices_of(contents, contents.cases, order),
    )
