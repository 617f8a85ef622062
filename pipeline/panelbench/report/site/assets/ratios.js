"use strict";
// Ratios from data.js (see explorer.py) as points, for the explorer and for the pages of methods and numerical cases.
// A row is the place of a prediction in its set. A column holds `numbers`, or `codes` that are places among its `words`.

const MOST_COLOURS = 8;
// More points than this are drawn by WebGL, where the browser has it.
const MOST_AS_SVG = 2500;

const columnOf = (set, name) => set.columns.find((column) => column.name === name);
const headingOf = (column) => (column.meaning ? escaped(column.heading).replace(/_\{(.*?)\}/g, "<sub>$1</sub>") : escaped(column.heading));
const plainHeadingOf = (column) => (column.meaning ? column.heading.replace(/_\{(.*?)\}/g, "$1") : column.heading);
// A word as it is shown. The files and the command keep the stored one.
const said = (column, word) => (Object.hasOwn(column.said, word) ? column.said[word] : word || "empty");

// A function from a row to its number or its code.
function reader(set, column) {
  const values = column.numbers ?? column.codes;
  return column.ofSpecimen ? (row) => values[set.specimenOf[row]] : (row) => values[row];
}

function wordReader(set, name) {
  const column = columnOf(set, name), read = reader(set, column);
  return (row) => column.words[read(row)];
}

// A method's rows that are summarised together: it has such a group for each structure and class of load.
function groupsOf(set, methods, keep = () => true) {
  return set.groups.filter((group) => methods.includes(group.method)).map((group) => {
    const rows = [];
    for (let row = group.from; row < group.to; row++) if (keep(row)) rows.push(row);
    return { ...group, rows };
  });
}

function lineOf(set, rows, x) {
  const column = columnOf(set, x);
  if (!column.numbers) return { note: "a line needs numbers" };
  const [readX, readY, design, laboratory] = [column, ...["ratio", "design", "laboratory"].map((name) => columnOf(set, name))].map((c) => reader(set, c));
  const known = rows.filter((row) => readX(row) !== null);
  const laboratories = set.name === "numerical" ? [] : known.map(laboratory);
  return { ...fitLine(known.map(readX), known.map(readY), known.map(design), laboratories, DATA.lines), without: rows.length - known.length };
}

// The commonest values in the whole set get a colour each, so that a filter changes none.
function colouring(set, name) {
  const column = columnOf(set, name), counts = column.words.map(() => 0);
  for (const code of column.codes) counts[code]++;
  const own = [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, MOST_COLOURS).sort((a, b) => a - b);
  const looks = counts.map((_, code) => (own.includes(code) ? own.indexOf(code) : MOST_COLOURS)), read = reader(set, column);
  return { lookOf: (row) => looks[read(row)], nameOf: (look) => (look === MOST_COLOURS ? "others" : said(column, column.words[own[look]])) };
}

let hasWebgl;
function traceType(points) {
  return points > MOST_AS_SVG && (hasWebgl ??= element("canvas").getContext("webgl") !== null) ? "scattergl" : "scatter";
}

function bandTraces(band) {
  const x = band.map((p) => p.x), at = (sign, half) => band.map((p) => p.fitted + sign * p[half]);
  const along = (y, line, more) => ({ x, y, mode: "lines", line, hoverinfo: "skip", ...more });
  const dashes = { color: GREY, width: 1, dash: "dash" };
  return [
    along(at(-1, "line"), { width: 0 }), along(at(1, "line"), { width: 0 }, { fill: "tonexty", fillcolor: "#00000022", name: "band" }),
    along(at(-1, "one"), dashes), along(at(1, "one"), dashes), along(at(0, "one"), { color: "black", width: 1.5 }, { name: "line" }),
  ];
}

// Words stand side by side along the axis, and their points are spread a little, the same way each time.
function placing(set, column, panes) {
  const read = reader(set, column);
  if (column.numbers) return { place: read, axis: {} };
  const codes = [...new Set(panes.flatMap((pane) => pane.rows.map(read)))].sort((a, b) => a - b);
  const places = new Map(codes.map((code, place) => [code, place]));
  const ticks = codes.length > 30 ? { showticklabels: false } : { tickvals: [...codes.keys()], ticktext: codes.map((code) => escaped(said(column, column.words[code]))) };
  return { place: (row) => places.get(read(row)) + 0.5 * (((row * 0.618034) % 1) - 0.5), axis: { ...ticks, range: [-0.5, codes.length - 0.5] } };
}

// Each pane has a `title`, its `rows`, the column `x` and its `line`. A click on a point opens its specimen's page.
async function drawRatios(holder, set, panes, colour) {
  const ratio = columnOf(set, "ratio"), { lookOf, nameOf } = colouring(set, colour), seen = new Set();
  const [campaign, specimen] = ["campaign", "specimen"].map((name) => wordReader(set, name));
  const ratios = panes.flatMap((pane) => pane.rows.map((row) => ratio.numbers[row])), type = traceType(ratios.length);
  const low = Math.min(least(ratios), 1), high = Math.max(largest(ratios), 1), room = 0.06 * (high - low) + 0.01;
  // A band may widen the scale, but one from few points must not flatten the rest.
  const edges = panes.flatMap(({ line }) => (line.band ?? []).flatMap((p) => [p.fitted - p.one, p.fitted + p.one]));
  const range = [Math.max(Math.min(low, ...edges), low - 6 * room) - room, Math.min(Math.max(high, ...edges), high + 6 * room) + room];
  const most = largest(panes.map(({ rows }) => rows.length)), size = most > 1000 ? 4 : most > 40 ? 6 : 9;
  const drawn = panes.map(({ title, rows, x, line }) => {
    const column = columnOf(set, x), { place, axis } = placing(set, column, panes), byLook = new Map();
    for (const row of rows) {
      if (place(row) === null) continue;
      const look = lookOf(row);
      if (!byLook.has(look)) byLook.set(look, []);
      byLook.get(look).push(row);
      seen.add(look);
    }
    const points = [...byLook].sort(([a], [b]) => a - b).map(([look, own]) => ({
      type, mode: "markers", x: own.map(place), y: own.map((row) => ratio.numbers[row]), customdata: own, hoverinfo: "text",
      hovertext: own.map((row) => `${escaped(specimen(row))}<br>${escaped(campaign(row))}<br>${ratio.numbers[row].toFixed(3)}`),
      marker: { color: COLOURS[look], symbol: SYMBOLS[look], size },
    }));
    return {
      title: escaped(title), x: headingOf(column), y: headingOf(ratio), xaxis: axis, yaxis: { range: [...range] },
      traces: [...(line.band ? bandTraces(line.band) : []), ...points], levels: [{ y: 1, color: "black" }],
    };
  });
  const key = [...seen].sort().map((look) => [GLYPHS[look], COLOURS[look], nameOf(look)]);
  const level = `${+(100 * DATA.lines.confidence).toFixed(1)} %`;
  if (panes.some((pane) => pane.line.band)) key.push(["▇", "#cccccc", `${level} band of the line`], ["╍", GREY, `${level} band of a new ${set.word}`]);
  const plot = await drawPanes(holder, drawn, key);
  plot.removeAllListeners("plotly_click");
  plot.on("plotly_click", ({ points }) => location.assign(document.body.dataset.root + set.pages[set.specimenOf[points[0].customdata]]));
}

// The rows that rest on a rule of panelbench's, and not of the method's source, in words.
function ownRules(set, rows) {
  const rules = rows.map(wordReader(set, "own_rule")).filter(Boolean);
  return rules.length ? `† ${rules.length} rest on a rule of ours: ${[...new Set(rules.flatMap((rule) => rule.split("; ")))].join("; ")}` : "";
}

// A page's own pictures: one method against the variables of the trends, in the groups that its trends have.
for (const holder of document.querySelectorAll("[data-ratios]")) {
  const { set: name, method, colour, against } = JSON.parse(holder.dataset.ratios), set = DATA.sets.find((one) => one.name === name);
  keepDrawn(holder, () => {
    const panes = groupsOf(set, [method]).filter(({ trend }) => trend !== null).flatMap(({ trend, rows }) => against
      .filter((x) => columnOf(set, x))
      .map((x) => ({ title: trend + (ownRules(set, rows) && " †"), rows, x, line: lineOf(set, rows, x) }))
      .filter(({ line }) => line.without < rows.length));
    drawRatios(holder, set, panes, colour);
  });
}
