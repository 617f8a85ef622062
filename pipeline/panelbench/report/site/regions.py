"""What a method's page leads with: the map of its ratios, and its low regions as links into the explorer."""

from collections import defaultdict
from typing import Any

import pandas as pd

from panelbench.report.site.explorer import Sample
from panelbench.report.site.parts import heat
from panelbench.report.site.paths import explorer_path
from panelbench.report.tables.regions import governing_check, regions_note
from panelbench.stats.boxes import conditions_in
from panelbench.stats.leagues import in_words

# The map's vertical axis for each structure. A bare plate has no λ.
UPWARDS = {"panel": "column_slenderness", "plate": "L / b"}


def region_filters(region: str) -> list[dict[str, Any]]:
    """The explorer's filters that keep the same rows as a region's conditions."""
    filters: dict[str, dict[str, Any]] = defaultdict(dict)
    for name, kind, value in conditions_in(region):
        if kind in (">=", "<="):
            filters[name]["min" if kind == ">=" else "max"] = float(value)
        else:
            filters[name].setdefault("only" if kind == "==" else "without", []).append(value)
    return [{"name": name, **bounds} for name, bounds in filters.items()]


class RegionsOfSample:
    """The lines of the table `regions`, or `numerical_regions`, method by method."""

    def __init__(self, sample: Sample, regions: pd.DataFrame) -> None:
        self.sample, self.note = sample, regions_note(sample.numerical)
        self._lines: dict[str, list[dict[Any, Any]]] = defaultdict(list)
        classes = sample.ratios.drop_duplicates("league").set_index("league")[["structure", "load_class"]]
        for line in regions.assign(mode=governing_check(regions)).join(classes, on="league").to_dict("records"):
            of_league = [{"name": name, "only": [line[name]]} for name in classes]
            own = region_filters(line["region"])
            x = next((one["name"] for one in own if {"min", "max"} & one.keys()), "beta")
            link = explorer_path([*of_league, *own], set=sample.name, method=line["method"], x=x)
            words = in_words(line["league"]).removeprefix("collapse of ")
            self._lines[line["method"]].append(line | {"link": link, "filters": own, "words": words})

    def lines(self, method: str) -> list[dict[Any, Any]]:
        return self._lines[method]

    def map(self, method: str) -> dict[str, object]:
        """What `map.js` needs to draw one method."""
        boxes = [{key: line[key] for key in ("structure", "load_class", "filters")} for line in self.lines(method)]
        colours = [(ratio, heat.colour(ratio)) for ratio in heat.SCALE]
        return {"set": self.sample.name, "method": method, "upwards": UPWARDS, "colours": colours, "regions": boxes}
