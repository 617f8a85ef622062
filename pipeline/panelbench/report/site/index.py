"""The report's front page, and the three pages that hold the rest of what the tests show."""

from collections.abc import Iterator

from panelbench.report.contents import Contents
from panelbench.report.site.matrices import matrices_of
from panelbench.report.site.rendering import render_page
from panelbench.report.tables import overview
from panelbench.report.tables.buckling import buckling_verdict
from panelbench.report.tables.conclusions import index_conclusion, ssc_433_conclusions
from panelbench.report.tables.verdict import verdict


def main_pages(contents: Contents) -> Iterator[tuple[str, str]]:
    frames, others = contents.frames, overview.others_table(contents.frames)
    predicting = set(frames["predictions"].dropna(subset=["P_pred_kN", "ratio"], how="all")["method"])
    shown: dict[str, dict[str, object]] = {
        "index": {
            "verdict": verdict(frames),
            "ranked": overview.ranked_table(frames),
            "others": others,
            "index_trends": overview.index_table(contents.index_lines),
            "index_conclusion": index_conclusion(contents.index_lines, contents.confidence),
            "own_results": ssc_433_conclusions(frames, contents.tables["collapse_moments"].frame, contents.confidence),
            "matrices": matrices_of(contents.tests, contents.order),
            "nominal": len(frames["nominal_steel"]),
        },
        "comparison": {
            "others": others,
            "factors": overview.factor_table(frames),
            "idle": [method for method in frames["methods"]["method"] if method not in predicting],
        },
        "published": {"buckling_verdict": buckling_verdict(frames["buckling_summary"])},
        "data": {"campaigns": frames["campaigns"].to_dict("records")},
    }
    for page, values in shown.items():
        yield f"{page}.html", render_page(page, contents, root="", tables=contents.tables, **values)
