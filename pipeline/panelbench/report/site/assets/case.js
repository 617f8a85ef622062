"use strict";
// The page of the numerical cases. Its address names one, and its campaign's script holds the data (see case_pages.py).

const CAMPAIGNS = new Map();
const holder = document.getElementById("case"), FILES = new Map(Object.entries(JSON.parse(holder.dataset.files)));

// As parts/grid.py does, this leaves out the columns that are empty in these rows.
function tableOf({ heads, cells, rows, note }, places) {
  const own = places.map((place) => rows[place]);
  const used = [...heads.keys()].filter((column) => own.some((row) => cells[row[column]] !== "<td></td>"));
  const body = own.map((row) => `<tr>${used.map((column) => cells[row[column]]).join("")}</tr>`).join("");
  const head = used.map((column) => heads[column]).join("");
  return `<div class="scroll"><table class="sortable"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>${note}`;
}

function load(campaign) {
  return new Promise((done) => {
    if (CAMPAIGNS.has(campaign) || !FILES.has(campaign)) done();
    else document.head.append(element("script", { src: FILES.get(campaign), onload: done, onerror: done }));
  });
}

async function showCase() {
  const address = new URLSearchParams(location.hash.slice(1)), [campaign, name] = ["campaign", "case"].map((key) => address.get(key));
  await load(campaign);
  const data = CAMPAIGNS.get(campaign), body = data && new Map(data.cases).get(name);
  document.getElementById("unknown").hidden = Boolean(body);
  holder.innerHTML = body ?? "";  // Every text in it was escaped when the report was written.
  document.title = `${body ? name : "No such case"} · panelbench`;
  for (const place of holder.querySelectorAll("[data-table]")) {
    place.outerHTML = tableOf(data.tables[place.dataset.table], place.dataset.places.split(","));
  }
  prepareTables();
  drawCharts();
}

addEventListener("hashchange", showCase);
showCase();
