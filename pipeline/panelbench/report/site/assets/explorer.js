"use strict";
// The explorer's controls, its summary and its plot.

const byId = (id) => document.getElementById(id);
const WAIT_WHILE_TYPING = 150;
let state;

function checkbox(words, checked, onChange) {
  return element("label", {}, element("input", { type: "checkbox", checked, onchange: (event) => onChange(event.target.checked) }), " ", words);
}

// A list of boxes to tick, with buttons for all and none. `onChange` gets the values that are ticked.
function choices(values, ticked, onChange, wordsFor = String) {
  const chosen = new Set(ticked), report = () => onChange(values.filter((value) => chosen.has(value)));
  const tick = (value, on) => (on ? chosen.add(value) : chosen.delete(value));
  const list = element("div", { className: "choices" });
  for (const value of values) list.append(checkbox(wordsFor(value), chosen.has(value), (on) => { tick(value, on); report(); }));
  const every = (words, on) => element("button", { type: "button", onclick: () => {
    for (const box of list.querySelectorAll("input")) box.checked = on;
    for (const value of values) tick(value, on);
    report();
  } }, words);
  return [list, every("All", true), " ", every("None", false)];
}

function filterControls(filter) {
  const column = columnOf(state.set, filter.name), words = plainHeadingOf(column);
  const remove = element("button", { type: "button", ariaLabel: `Remove the filter on ${words}`, onclick: () => {
    state.filters = state.filters.filter((other) => other !== filter);
    showFilters();
    byId("add-filter").focus();
    update();
  } }, "×");
  const box = element("fieldset", { name: filter.name }, element("legend", { title: column.meaning }, words, " ", remove));
  if (column.words) {
    const others = (some) => { const known = new Set(some); return column.words.filter((word) => !known.has(word)); };
    box.append(...choices(column.words, others(filter.without), (kept) => { filter.without = others(kept); update(); }, (word) => said(column, word)));
    return box;
  }
  const values = column.numbers.filter((value) => value !== null);
  let timer;
  const bound = (end, text, hint) => element("label", {}, text, element("input", {
    type: "number", step: "any", name: end, value: filter[end] ?? "", placeholder: +hint.toPrecision(4),
    oninput: ({ target }) => {
      filter[end] = Number.isFinite(target.valueAsNumber) ? target.valueAsNumber : null;
      clearTimeout(timer);
      timer = setTimeout(() => update(), WAIT_WHILE_TYPING);
    },
  }));
  box.append(bound("min", "from ", least(values)), " ", bound("max", "to ", largest(values)));
  return box;
}

function offer(id, columns, value, ...first) {
  const options = columns.map((column) => element("option", { value: column.name, title: column.meaning }, plainHeadingOf(column)));
  byId(id).replaceChildren(...first, ...options);
  byId(id).value = value;
}

function showFilters() {
  byId("filters").replaceChildren(...state.filters.map(filterControls));
  const unused = state.set.columns.filter(({ name }) => !state.filters.some((filter) => filter.name === name));
  offer("add-filter", unused, "", element("option", { value: "" }, "choose a column…"));
}

function start(address) {
  state = readState(address);
  const { set, all, methods, colour, problems } = state;
  byId("set").value = set.name;
  byId("methods").replaceChildren(...choices(all, methods, (chosen) => { state.methods = chosen; update(); }));
  byId("methods").firstChild.scrollTop = (byId("methods").querySelector(":checked")?.offsetTop ?? 0) - 30;
  offer("x", set.columns.filter(({ name }) => name !== "ratio"));
  offer("colour", set.columns.filter(({ words }) => words), colour);
  for (const part of document.querySelectorAll("[data-set]")) part.hidden = part.dataset.set !== set.name;
  showFilters();
  update(problems);
}

function summaryRow({ title, page, rows, line }) {
  const ratios = rows.map(reader(state.set, columnOf(state.set, "ratio"))), n = rows.length, mean = meanOf(ratios);
  const cov = Math.sqrt(sum(ratios.map((ratio) => (ratio - mean) ** 2)) / (n - 1)) / mean;
  const unsafe = (100 * ratios.filter((ratio) => ratio < DATA.unsafeBelow).length) / n;
  const fixed = (value, digits) => (n && Number.isFinite(value) ? value.toFixed(digits) : "");
  const numbers = [n, fixed(mean, 3), fixed(cov, 3), fixed(least(ratios), 2), fixed(unsafe, 0), line.slope?.toPrecision(3) ?? "", line.p < 0.001 ? "< 0.001" : fixed(line.p, 3)];
  const notes = n ? [line.without && `${line.without} lack this variable, and are not drawn`, line.note, ownRules(state.set, rows)] : ["nothing is left"];
  return element("tr", {}, element("td", {}, element("a", { href: page }, title)),
    ...numbers.map((text) => element("td", { className: "n" }, text)), element("td", { className: "prose" }, notes.filter(Boolean).join("; ")));
}

function selection() {
  const { set, methods, filters } = state;
  return { groups: groupsOf(set, methods, keeper(set, filters)), command: commandFor(set, methods, filters) };
}

// The interaction index, unless a pane would then be empty, as that of bare plates is.
function usualAxis(set, groups) {
  const index = columnOf(set, "interaction_index"), read = index && reader(set, index);
  return index && groups.every(({ rows }) => !rows.length || rows.some((row) => read(row) !== null)) ? index.name : "beta";
}

async function update(problems = []) {
  const { set, colour } = state, { groups, command } = selection(), x = state.x ?? usualAxis(set, groups);
  const panes = groups.map((group) => ({
    ...group, x, line: lineOf(set, group.rows, x), title: group.title + (ownRules(set, group.rows) && " †"),
  }));
  const kept = panes.filter(({ rows }) => rows.length), drawn = kept.filter(({ rows, line }) => line.without !== rows.length);
  // A class of load that a filter has emptied needs no row, as long as its method has another.
  const listed = panes.filter(({ method, rows }, place) => rows.length
    || (!kept.some((pane) => pane.method === method) && panes.findIndex((pane) => pane.method === method) === place));
  history.replaceState(history.state, "", `#${addressOf(state)}`);
  const table = document.querySelector(".summary:not([hidden]) table");
  table.tBodies[0].replaceChildren(...listed.map(summaryRow));
  sortRows(table);
  const undrawn = `${kept.length - drawn.length} of the ${kept.length} rows cannot be plotted against “${plainHeadingOf(columnOf(set, x))}”. Choose another column.`;
  byId("problems").replaceChildren(...[...problems, ...(drawn.length < kept.length ? [undrawn] : [])].map((text) => element("p", { className: "warning" }, text)));
  byId("x").value = x;
  byId("command").textContent = command;
  byId("nothing").hidden = kept.length > 0;
  byId("take").hidden = !kept.length;
  byId("plot").hidden = !drawn.length;
  if (drawn.length) await drawRatios(byId("plot"), set, drawn, colour);
}

byId("set").onchange = ({ target }) => {
  const address = addressOf(state);
  address.set("set", target.value);
  start(address);
};
for (const name of ["x", "colour"]) byId(name).onchange = ({ target }) => { state[name] = target.value; update(); };

function addFilter() {
  const name = byId("add-filter").value;
  if (!name) return;
  state.filters.push(columnOf(state.set, name).words ? { name, without: [] } : { name });
  showFilters();
  byId("filters").lastChild.querySelector("input").focus();
  update();
}

// A closed list changes at every key. So a choice by the keyboard waits for Enter or the button.
let byKey = false;
for (const kind of ["keydown", "keypress"]) {
  byId("add-filter").addEventListener(kind, (event) => {
    byKey = true;
    setTimeout(() => { byKey = false; });
    if (event.key !== "Enter" || !event.target.value) return;
    event.preventDefault();
    addFilter();
  });
}
byId("add-filter").onchange = () => byKey || addFilter();
byId("add").onclick = addFilter;
byId("save").onclick = () => {
  const { groups, command } = selection();
  // The byte order mark tells Excel that the text is UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", csvOf(state.set, groups, command)], { type: "text/csv" }));
  element("a", { href, download: "selection.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
};
byId("copy").onclick = () => {
  getSelection().selectAllChildren(byId("command"));
  document.execCommand("copy");  // Unlike navigator.clipboard, this needs no permission on a page from disk.
};
const openAddress = () => start(new URLSearchParams(location.hash.slice(1)));
let drawnWidth = innerWidth;
addEventListener("resize", () => { if (drawnWidth !== (drawnWidth = innerWidth)) update(); });
addEventListener("hashchange", openAddress);
openAddress();
