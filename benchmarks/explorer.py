"""How fast the explorer answers with 5,000 specimens, in Chromium. `python benchmarks/explorer.py [REPORTS]`

The tests of an existing report are repeated in the browser, each copy a little moved, until there are that many.
"""

import os
import shutil
import statistics
import sys
from pathlib import Path

from measuring import report, report_at_most
from playwright.sync_api import sync_playwright

SPECIMENS = 5000
REPEATS = 5
# An answer within this time does not break the reader's train of thought.
SMOOTH_SECONDS = 1.0
ENLARGE = """specimens => {
  const set = DATA.sets[0], each = set.pages.length;
  const smallest = Math.min(...set.groups.slice(0, 4).map(g => g.to - g.from));
  const copies = [...Array(Math.ceil(specimens / smallest)).keys()];
  const rows = set.groups.flatMap(g =>
    copies.flatMap(copy => [...Array(g.to - g.from).keys()].map(i => [g.from + i, copy])));
  const ofSpecimens = copies.flatMap(copy => [...set.pages.keys()].map(i => [i, copy]));
  for (const column of set.columns) {
    const places = column.ofSpecimen ? ofSpecimens : rows, { numbers, codes, words } = column;
    if (numbers) column.numbers = places.map(([i], k) => numbers[i] && numbers[i] * (1 + 0.1 * Math.sin(k * k)));
    else if (column.name !== "design") column.codes = places.map(([i]) => codes[i]);
    else {
      column.words = copies.flatMap(copy => words.map(word => word + copy));
      column.codes = places.map(([i, copy]) => codes[i] + copy * words.length);
    }
  }
  set.specimenOf = rows.map(([i, copy]) => set.specimenOf[i] + copy * each);
  set.pages = ofSpecimens.map(([i]) => set.pages[i]);
  for (const g of set.groups) Object.assign(g, { from: g.from * copies.length, to: g.to * copies.length });
}"""
FILTER = """async ([methods, least]) => {
  const start = performance.now();
  Object.assign(state, { methods: state.all.slice(0, methods), filters: [{ name: "ratio", min: least }] });
  await update();
  await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
  return [(performance.now() - start) / 1000, document.querySelector(".summary td.n").textContent];
}"""


def main() -> bool:
    page_path = Path(sys.argv[1] if len(sys.argv) > 1 else "reports").resolve() / "explorer.html"
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not chromium or not page_path.is_file():
        sys.exit("This needs chromium on the PATH or in CHROMIUM, and a report from `panelbench run`.")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(offline=True)
        page.goto(page_path.as_uri())
        page.evaluate(ENLARGE, SPECIMENS)
        met = True
        for methods in (1, 4):
            runs = [page.evaluate(FILTER, [methods, 0.01 * (run + 1)]) for run in range(REPEATS)]
            seconds = statistics.median(seconds for seconds, _ in runs)
            what = f"a filter, {methods} × {runs[0][1]} points"
            met &= (
                report_at_most(what, seconds, SMOOTH_SECONDS, "s") if methods == 1 else report(what, f"{seconds:.2f} s")
            )
    return met


if __name__ == "__main__":
    sys.exit(not main())
