// Draws figures and formulas, in our pages and in notebook front ends alike.
"use strict";

const narrowWidth = 560;
const printWidth = 680;

function save(name, type, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// Plotly's labels are a small subset of HTML.
function plainText(label) {
  const entities = { lt: "<", gt: ">", amp: "&", quot: '"' };
  return String(label?.text ?? (typeof label === "string" ? label : ""))
    .replace(/<br>/g, " ").replace(/<\/?(b|i|em|sub|sup|span)( [^>]*)?>/g, "")
    .replace(/&(?:(lt|gt|amp|quot)|#(\d+));/g, (_, name, code) => entities[name] ?? String.fromCodePoint(code));
}

function csvField(value) {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(value) && Number.isNaN(Number(value)) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function pointsOf(trace) {
  const along = (axis, i) => trace[axis]?.[i] ?? (trace[axis + "0"] ?? 0) + i * (trace["d" + axis] ?? 1);
  if (Array.isArray(trace.z?.[0])) {
    return trace.z.flatMap((row, i) =>
      row.map((z, j) => ({ x: along("x", trace.transpose ? i : j), y: along("y", trace.transpose ? j : i), z })));
  }
  const columns = Object.entries({
    x: trace.x, y: trace.y, z: trace.z, theta: trace.theta, r: trace.r, label: trace.labels, value: trace.values,
    error_plus: trace.error_y?.array, error_minus: trace.error_y?.arrayminus ?? trace.error_y?.array,
  }).filter(([, values]) => Array.isArray(values));
  const length = Math.max(0, ...columns.map(([, values]) => values.length));
  return Array.from({ length }, (_, i) => Object.fromEntries(columns.map(([name, values]) => [name, values[i]])));
}

// One row per point. The trace's number tells apart the traces that share a name, such as a curve and its band.
function toCsv(traces) {
  const rows = traces.flatMap((trace, i) => {
    const name = plainText(trace.name ?? trace.legendgroup);
    return pointsOf(trace).map(point => ({ trace: i + 1, name, ...point }));
  });
  const columns = new Set(["trace", "name"]);
  rows.forEach(row => Object.keys(row).forEach(column => columns.add(column)));
  const lines = [[...columns], ...rows.map(row => [...columns].map(column => row[column]))];
  return lines.map(line => line.map(csvField).join(",") + "\n").join("");
}

function downloads(plot, spec) {
  const name = plainText(spec.layout.title).replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "").slice(0, 60) || "figure";
  const saveSvg = async () => {
    const size = { width: 800, height: spec.layout.height ?? 450 };
    const address = await Plotly.toImage({ data: plot.data, layout: fitted(spec, size.width) }, { format: "svg", ...size });
    save(`${name}.svg`, "image/svg+xml", decodeURIComponent(address.slice(address.indexOf(",") + 1)));
  };
  const row = document.createElement("div");
  row.className = "kbf-downloads";
  for (const [label, hint, action] of [
    ["CSV", "Download this figure's data", () => save(`${name}.csv`, "text/csv", toCsv(spec.data))],
    ["SVG", "Download this figure for a paper", saveSvg],
  ]) {
    row.append(Object.assign(document.createElement("button"), { type: "button", textContent: label, title: hint, onclick: action }));
  }
  return row;
}

function wrap(text, columns) {
  return text.includes("<") ? text : text.replace(new RegExp(`(?=.{${columns + 1}})(.{1,${columns}}) `, "g"), "$1<br>");
}

// Plotly never breaks a label, and on a phone a legend beside the plot leaves no room for the plot.
function fitted(spec, width) {
  const layout = structuredClone(spec.layout);
  layout.uirevision ??= "keep the zoom when redrawn";
  if (!width) return layout;
  const narrow = width < narrowWidth;
  const height = Math.min(layout.height ?? 450, narrow && !layout.yaxis2 ? 340 : Infinity);
  for (const [axis, room] of [[layout.xaxis, width - 60], [layout.yaxis, height - 70]]) {
    if (axis?.title?.text) axis.title.text = wrap(axis.title.text, Math.floor(room / (narrow ? 6.8 : 8)));
  }

  const title = wrap(layout.title?.text ?? "", Math.floor(width / (narrow ? 7.4 : 8)));
  const lines = title.split("<br>").length;
  if (!narrow && lines === 1) return layout;
  const top = title ? 30 + 18 * lines : 20;
  layout.title = { ...layout.title, text: title, yref: "container", y: 1, yanchor: "top", pad: { t: 22 } };
  layout.margin = { ...layout.margin, t: top };
  if (!narrow) return layout;

  layout.height = height + top + 12 * spec.data.filter(trace => trace.showlegend !== false && trace.name).length;
  layout.font = { ...layout.font, size: 11 };
  layout.title.font = { ...layout.title.font, size: 13 };
  layout.legend = { ...layout.legend, orientation: "h", x: 0, xanchor: "left", yref: "container", y: 0, yanchor: "bottom" };
  layout.margin = { ...layout.margin, l: 48, r: 12 };
  return layout;
}

async function drawFigure(figure) {
  const spec = JSON.parse(figure.querySelector("script").textContent);
  spec.layout ??= {};
  const plot = Object.assign(document.createElement("div"), { className: "kbf-plot" });
  figure.append(plot, downloads(plot, spec));
  const config = { ...spec.config, displaylogo: false, responsive: false };
  // Read first: drawing can bring up the page's scroll bar, which narrows the column.
  let drawnWidth = figure.clientWidth;
  await Plotly.newPlot(plot, { data: structuredClone(spec.data), layout: fitted(spec, drawnWidth), frames: spec.frames, config });

  const resize = width => {
    if (!width || width === drawnWidth) return;
    Plotly.react(plot, plot.data, { ...fitted(spec, width), width }, config);
    drawnWidth = width;
  };
  new ResizeObserver(() => requestAnimationFrame(() => resize(figure.clientWidth))).observe(figure);
  addEventListener("beforeprint", () => resize(printWidth));
  addEventListener("afterprint", () => resize(figure.clientWidth));
  figure.dataset.state = "drawn";
}

function drawNew() {
  for (const figure of document.querySelectorAll(".kbf-figure:not([data-state])")) {
    figure.dataset.state = "drawing";
    drawFigure(figure);
  }
  for (const formula of window.katex ? document.querySelectorAll(".kbf-math:not([data-state])") : []) {
    formula.dataset.state = "drawn";
    const displayMode = formula.classList.contains("kbf-display");
    katex.render(formula.textContent, formula, { displayMode, throwOnError: false, strict: false });
  }
}

window.kbfOutputs = {
  draw() {
    // A page is drawn once it is laid out. A front end may run an output's script just before it attaches the output.
    if (document.readyState === "loading") return;
    drawNew();
    setTimeout(drawNew, 200);
  },
};
document.addEventListener("DOMContentLoaded", drawNew);
window.kbfOutputs.draw();
