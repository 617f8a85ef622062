"use strict";

const collator = new Intl.Collator("en", { numeric: true });

// Numbers sort as numbers, and text after them; empty cells and reasons stay last in both directions.
function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const keyed = Array.from(body.rows, (row) => {
    const cell = row.cells[heading.cellIndex];
    const text = cell.textContent.trim();
    return { row, text, number: parseFloat(cell.matches(".n") ? text : Number(text)), last: text === "" || cell.classList.contains("why") };
  });
  keyed.sort((a, b) => a.last - b.last || sign * (a.number - b.number || collator.compare(a.text, b.text)));
  body.append(...keyed.map((entry) => entry.row));
}

for (const heading of document.querySelectorAll("table.sortable th")) {
  heading.tabIndex = 0;
  heading.addEventListener("click", () => sortBy(heading));
  heading.addEventListener("keydown", (event) => event.key === "Enter" && sortBy(heading));
}

// Paper cannot be unfolded, so everything is open while the page prints.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  for (const part of folded) part.open = true;
  addEventListener("afterprint", () => { for (const part of folded) part.open = false; }, { once: true });
});

// A row must hold every word of its filter; a method's column, any word of its own.
function filter(matrix) {
  const words = (kind) => matrix.querySelector(`[data-filter=${kind}]`).value.toLowerCase().split(/\s+/).filter(Boolean);
  const [forRows, forColumns] = [words("rows"), words("columns")];
  const table = matrix.querySelector("table");
  const headings = Array.from(table.tHead.rows[0].cells);
  const hidden = headings.map((heading) => heading.classList.contains("method") && forColumns.length > 0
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
}

for (const matrix of document.querySelectorAll(".matrix")) matrix.addEventListener("input", () => filter(matrix));
