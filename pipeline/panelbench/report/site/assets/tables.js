"use strict";
// Tables that sort, filter, unfold, and say when they are wider than the page.

const collator = new Intl.Collator("en", { numeric: true });
// A number that is all of a cell, or leads one such as "0.97 / 0.95 / -2.1", "0.9–1.1", "3*" or "< 0.001".
const LEADING_NUMBER = /^(?:< )?([-+]?\d+\.?\d*(?:e[-+]?\d+)?)(?:$|[ –*†])/;
const findAll = (selector) => [...document.querySelectorAll(selector)];
const placeName = (part, selector) => `${selector} ${findAll(selector).indexOf(part)}`;

// Numbers come first, then text. Empty cells and reasons stay last in both directions.
function sortRows(table) {
  const { column, sign } = recalled(placeName(table, "table")) ?? {}, headings = table.tHead.rows[0].cells;
  if (!headings[column]) return;
  for (const heading of headings) heading.ariaSort = null;
  headings[column].ariaSort = sign > 0 ? "ascending" : "descending";
  const keyed = Array.from(table.tBodies[0].rows, (row) => {
    const cell = row.cells[column], text = cell.textContent.trim(), number = parseFloat(text.replace("−", "-").match(LEADING_NUMBER)?.[1]);
    return { row, text, number, kind: text === "" || cell.classList.contains("why") ? 2 : +Number.isNaN(number) };
  });
  keyed.sort((a, b) => a.kind - b.kind || sign * (a.number - b.number || collator.compare(a.text, b.text)));
  table.tBodies[0].append(...keyed.map((entry) => entry.row));
}

function sortBy(heading) {
  const table = heading.closest("table");
  remember(placeName(table, "table"), { column: heading.cellIndex, sign: heading.ariaSort === "ascending" ? -1 : 1 });
  sortRows(table);
}

// A row must hold every word of its filter; a method's column, any word of its own.
function filter(matrix) {
  const texts = Array.from(matrix.querySelectorAll("[data-filter]"), (box) => box.value);
  const [forRows, forColumns] = texts.map((text) => text.toLowerCase().split(/\s+/).filter(Boolean));
  const table = matrix.querySelector("table");
  const hidden = Array.from(table.tHead.rows[0].cells, (heading) => heading.classList.contains("method") && forColumns.length > 0
    && !forColumns.some((word) => heading.textContent.toLowerCase().includes(word)));
  for (const row of table.rows) {
    hidden.forEach((hide, column) => { if (row.cells[column].hidden !== hide) row.cells[column].hidden = hide; });
  }
  const rows = Array.from(table.tBodies[0].rows);
  for (const row of rows) {
    const names = [0, 1, 2].map((column) => row.cells[column].textContent).join(" ").toLowerCase();
    row.hidden = !forRows.every((word) => names.includes(word));
  }
  matrix.querySelector("output").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} ${matrix.dataset.rows}`;
  remember(matrix.id, texts);
}

// No table hides rows. One that is wider than the page scrolls sideways, under a line that counts the columns out of sight.
function tellWidth(box) {
  const table = box.querySelector("table"), wide = table.offsetWidth > box.clientWidth + 1;
  box.classList.toggle("wide", wide);
  if (wide) box.tabIndex = 0;
  else box.removeAttribute("tabindex");
  if (!box.previousElementSibling?.matches(".sideways")) {
    if (!wide) return;
    const button = (way) => element("button", { type: "button", onclick: () => box.scrollBy(0.7 * way * box.clientWidth, 0) });
    box.before(element("p", { className: "sideways screen" }, button(-1), button(1)));
  }
  const line = box.previousElementSibling, { left, right } = box.getBoundingClientRect();
  const edges = Array.from(table.tHead.querySelectorAll("th:not([hidden])"), (heading) => heading.getBoundingClientRect());
  const counts = [edges.filter((edge) => edge.left < left - 2).length, edges.filter((edge) => edge.right > right + 2).length];
  const [before, after] = counts.map((count) => `${count} more column${count === 1 ? "" : "s"}`);
  [`← ${before}`, `${after} →`].forEach((words, side) => Object.assign(line.children[side], { textContent: counts[side] ? words : "", disabled: !counts[side] }));
  line.hidden = !wide;
  box.classList.toggle("cut", counts[1] > 0);
}

// A heading cannot stick to the window from inside a box that scrolls sideways, so there it is moved.
function followWithHeadings() {
  for (const head of findAll(".wide thead")) {
    const { top, height } = head.parentNode.getBoundingClientRect();
    head.style.translate = `0 ${Math.max(0, Math.min(-top, height - 2 * head.offsetHeight))}px`;
  }
}

const widths = new ResizeObserver((entries) => requestAnimationFrame(() => {
  for (const { target } of entries) tellWidth(target.closest(".scroll"));
}));

// Make the page's tables work, and put them back as the reader left them.
function prepareTables() {
  for (const heading of findAll("table.sortable th")) heading.tabIndex = 0;
  findAll("table.sortable").forEach(sortRows);
  findAll("details").forEach((part, place) => {
    part.open = recalled("unfolded")?.includes(place) ?? false;
    part.ontoggle = () => remember("unfolded", findAll("details").flatMap((other, number) => (other.open ? [number] : [])));
  });
  for (const matrix of findAll(".matrix")) {
    matrix.oninput = () => filter(matrix);
    matrix.querySelectorAll("[data-filter]").forEach((box, place) => { box.value = recalled(matrix.id)?.[place] ?? ""; });
    if (recalled(matrix.id)) filter(matrix);
  }
  for (const box of findAll(".scroll")) {
    box.onscroll = () => tellWidth(box);
    for (const part of [box, box.querySelector("table")]) widths.observe(part);
  }
}

addEventListener("click", ({ target }) => {
  if (target.closest?.("table.sortable th")) sortBy(target.closest("th"));
  else if (target.matches?.(".matrix td:is(.n, .why)")) target.parentNode.querySelector("a").click();
});
addEventListener("keydown", (event) => {
  if (!event.target.matches?.("table.sortable th") || !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  sortBy(event.target);
});
addEventListener("scroll", followWithHeadings, { passive: true });

// Paper cannot be unfolded, so everything is open while the page prints.
addEventListener("beforeprint", () => {
  const folded = findAll("details:not([open])");
  for (const part of folded) part.open = true;
  addEventListener("afterprint", () => { for (const part of folded) part.open = false; }, { once: true });
});

prepareTables();
