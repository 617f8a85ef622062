"use strict";
// A method's ratios as colours over β and λ (see regions.py), with a pane for each structure and class of load.

// A region as a rectangle, if the pane's axes can show all its conditions. An open side runs just past the points.
function rectangle(filters, axes) {
  if (!filters.length || filters.some(({ name }) => !axes.some((axis) => axis.name === name))) return [];
  const [[x0, x1], [y0, y1]] = axes.map(({ name, values }) => {
    const { min, max } = filters.find((filter) => filter.name === name) ?? {};
    const low = least(values), high = largest(values), room = 0.03 * (high - low);
    return [min ?? low - room, max ?? high + room];
  });
  return [{ x: [x0, x1, x1, x0, x0], y: [y0, y0, y1, y1, y0], mode: "lines", line: { color: "black", width: 1, dash: "dash" }, hoverinfo: "skip" }];
}

function mapPane({ set: name, upwards, colours, regions }, set, rows) {
  const [structure, loads] = ["structure", "load_class"].map((column) => wordReader(set, column)(rows[0]));
  const columns = ["beta", upwards[structure]].map((column) => columnOf(set, column));
  if (!columns.every(Boolean)) return [];
  const readers = columns.map((column) => reader(set, column)), placed = rows.filter((row) => readers.every((read) => read(row) !== null));
  if (!placed.length) return [];
  const axes = columns.map((column, place) => ({ name: column.name, values: placed.map(readers[place]) }));
  const ratios = placed.map(reader(set, columnOf(set, "ratio"))), specimen = wordReader(set, "specimen"), status = wordReader(set, "status");
  const [low, high] = [colours[0], colours.at(-1)].map(([ratio]) => Math.log(ratio));
  const points = {
    type: traceType(placed.length), mode: "markers", x: axes[0].values, y: axes[1].values, hoverinfo: "text",
    customdata: placed.map((row) => set.pages[set.specimenOf[row]]),
    hovertext: placed.map((row, place) => `${escaped(specimen(row))}<br>${ratios[place].toFixed(3)}`),
    marker: {
      color: ratios.map(Math.log), cmin: low, cmax: high, size: placed.length > 1000 ? 5 : 10, line: { color: GREY, width: 0.7 },
      colorscale: colours.map(([ratio, colour]) => [(Math.log(ratio) - low) / (high - low), colour]),
      symbol: placed.map((row, place) => (status(row) !== "ok" ? "square" : ratios[place] < DATA.unsafeBelow ? "triangle-down" : "circle")),
    },
  };
  const boxes = regions.filter((region) => region.structure === structure && region.load_class === loads).flatMap(({ filters }) => rectangle(filters, axes));
  const lacking = placed.length < rows.length ? ` (${rows.length - placed.length} not drawn)` : "";
  const title = escaped(`${name === "numerical" ? "Cases" : "Tests"}: ${structure}s, ${loads}${lacking}`);
  return [{ title, x: headingOf(columns[0]), y: headingOf(columns[1]), traces: [...boxes, points], levels: [] }];
}

// The `main` map has the groups that the page's trends have, and the other one the rest.
for (const holder of document.querySelectorAll("[data-map]")) {
  const { maps, main } = JSON.parse(holder.dataset.map);
  const panes = () => maps.flatMap((map) => {
    const set = DATA.sets.find((one) => one.name === map.set);
    return groupsOf(set, [map.method]).filter(({ trend }) => (trend !== null) === main).flatMap(({ rows }) => mapPane(map, set, rows));
  });
  if (!panes().length) {
    (holder.closest("details") ?? holder).hidden = true;
    continue;
  }
  keepDrawn(holder, async () => {
    const key = [["▼", GREY, "unsafe"], ["●", GREY, "safe"], ["■", GREY, "outside validity"], ["╍", "black", "a low region that these axes can show"]];
    const plot = await drawPanes(holder, panes(), key);
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", ({ points }) => location.assign(document.body.dataset.root + points[0].customdata));
  });
}
