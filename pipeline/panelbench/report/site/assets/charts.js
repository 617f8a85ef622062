"use strict";
// What every plot in the browser shares, and the charts whose data stand in a page (see parts/charts.py).

const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#333333", "#E69F00", "#56B4E9", "#8B4513", "#999999"];
const SYMBOLS = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "x", "star", "circle-open"];
const GLYPHS = ["●", "■", "▲", "◆", "▼", "✚", "✖", "★", "○"];
const GREY = "#666666";
// In pixels: the least width of a pane, and the room for its axes and title.
const NARROWEST = 290, LEFT = 58, RIGHT = 12, ABOVE = 26, BELOW = 46;
// The buttons are named one by one, since Plotly's own set may hold one that uploads the plot.
const CONFIG = {
  displaylogo: false, showTips: false, toImageButtonOptions: { format: "svg", filename: "panelbench" },
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
};

// Plotly reads some HTML in its texts, so users' words must be escaped for it too.
const escaped = (text) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// Each pane has the escaped titles `x`, `y` and `title`, its `traces` and `levels`, and more for `xaxis` and `yaxis`.
// Each entry of the key is [glyph, colour, words]. One plot holds all panes, since browsers allow few WebGL canvases.
async function drawPanes(holder, panes, key) {
  if (!holder.firstElementChild) holder.append(element("p", { className: "key" }), element("div", { className: "plot" }));
  const [legend, plot] = holder.children;
  legend.replaceChildren(...key.map(([glyph, colour, words]) =>
    element("span", {}, element("span", { style: `color:${colour}` }, glyph), " ", words)));
  const width = holder.clientWidth, most = Math.max(1, Math.floor(width / NARROWEST));
  const lines = Math.max(1, Math.ceil(panes.length / most)), across = Math.max(1, Math.ceil(panes.length / lines));
  const paneWidth = Math.min(width / across, 900), paneHeight = Math.min(Math.max(0.62 * paneWidth, 300), 460);
  const height = lines * paneHeight, traces = [];
  const layout = {
    width, height, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, hovermode: "closest", shapes: [], annotations: [],
    font: { family: "system-ui, sans-serif", size: 12, color: "#1c1c1c" }, hoverlabel: { bgcolor: "white", font: { color: "#1c1c1c" } },
    // On a touch screen a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  panes.forEach((pane, place) => {
    const n = place ? place + 1 : "", left = (place % across) * paneWidth, top = Math.floor(place / across) * paneHeight;
    const axis = (text, anchor, domain, more) => ({
      title: { text, standoff: 6, font: { size: 12 } }, anchor, domain, type: "linear", zeroline: false, showline: true,
      linecolor: GREY, ticks: "outside", ticklen: 3, gridcolor: "#f0f0f0", exponentformat: "none", ...more,
    });
    layout[`xaxis${n}`] = axis(pane.x, `y${n}`, [(left + LEFT) / width, (left + paneWidth - RIGHT) / width], pane.xaxis);
    layout[`yaxis${n}`] = axis(pane.y, `x${n}`, [1 - (top + paneHeight - BELOW) / height, 1 - (top + ABOVE) / height], pane.yaxis);
    const within = { xref: `x${n} domain`, yref: `y${n} domain` };
    if (pane.title) layout.annotations.push({ ...within, text: pane.title, x: 0, y: 1, xanchor: "left", yanchor: "bottom", showarrow: false });
    for (const { y, color } of pane.levels) {
      layout.shapes.push({ ...within, yref: `y${n}`, type: "line", x0: 0, x1: 1, y0: y, y1: y, line: { color, width: 1, dash: "dot" } });
    }
    traces.push(...pane.traces.map((trace) => ({ ...trace, xaxis: `x${n}`, yaxis: `y${n}` })));
  });
  const drawn = await Plotly.react(plot, traces, layout, CONFIG);
  await keepZoom(holder, drawn, JSON.stringify(panes.map(({ title, x }) => [title, x])));
  return drawn;
}

// The zoom outlasts Back, a new width and a filter. It is forgotten once the plot has other panes.
async function keepZoom(holder, plot, panes) {
  const name = `zoom ${[...document.querySelectorAll(".chart")].indexOf(holder)}`;
  const ranges = recalled(name)?.panes === panes ? recalled(name).ranges : {};
  plot.removeAllListeners("plotly_relayout");
  if (Object.keys(ranges).length) await Plotly.relayout(plot, { ...ranges });
  plot.on("plotly_relayout", (change) => {
    for (const [key, value] of Object.entries(change)) {
      const axis = key.split(".")[0];
      if (/\.range\[/.test(key)) ranges[key] = value;
      else if (/\.(auto)?range$/.test(key)) for (const end of [0, 1]) delete ranges[`${axis}.range[${end}]`];
    }
    remember(name, { panes, ranges });
  });
}

// Draw when the holder comes into view, at each new width, and for printing. Far from view it gives its canvas back.
function keepDrawn(holder, draw) {
  let width = 0, near = false;
  const update = () => {
    if (!near || holder.clientWidth === width) return;
    width = holder.clientWidth;
    draw();
  };
  new IntersectionObserver((entries) => {
    near = entries.at(-1).isIntersecting;
    if (!near && holder.querySelector("canvas")) {
      holder.style.minHeight = `${holder.clientHeight}px`;
      Plotly.purge(holder.lastElementChild);
      width = 0;
    }
    update();
  }, { rootMargin: "300px" }).observe(holder);
  new ResizeObserver(() => requestAnimationFrame(update)).observe(holder);
  addEventListener("beforeprint", () => { near = true; update(); });
}

function drawChart(holder, chart) {
  const key = new Map();
  const panes = chart.map(({ x, y, series }) => {
    const pane = { x: escaped(x), y: escaped(y), traces: [], levels: [] };
    for (const one of series) {
      const color = COLOURS[one.look], glyph = { points: GLYPHS[one.look], line: "━", dashes: "╍", level: "┈" }[one.kind];
      key.set(one.name, [glyph, color, one.name]);
      if (one.kind === "level") pane.levels.push({ y: one.y[0], color });
      else {
        pane.traces.push({
          x: one.x, y: one.y, name: escaped(one.name), hoverinfo: "x+y+text", hovertext: escaped(one.name),
          mode: one.kind === "points" ? "markers" : "lines", marker: { color, symbol: SYMBOLS[one.look], size: 9 },
          line: { color, width: 1.8, dash: one.kind === "dashes" ? "dash" : "solid" },
        });
      }
    }
    return pane;
  });
  drawPanes(holder, panes, [...key.values()]);
}

function drawCharts() {
  for (const holder of document.querySelectorAll("[data-chart]")) {
    keepDrawn(holder, () => drawChart(holder, JSON.parse(holder.dataset.chart)));
  }
}

drawCharts();
