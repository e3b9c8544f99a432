// Small plots as SVG text, quick enough to redraw a dozen of them while the slider moves.
// Only numbers and our own words go into that text: a user's names are set with textContent.

const colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255"];
const ink = "#22272e", grey = "#8a929c", alarm = "#c2271d";
const colourOf = i => colours[i % colours.length];

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(child => child !== null && child !== false));
  return made;
}

const box = (className, ...children) => element("div", { className }, ...children);

function chooser(label, options, onchange) {
  const list = element("select", { ariaLabel: label, onchange: () => onchange(list.selectedIndex) });
  list.append(...options.map(text => element("option", { textContent: text })));
  return list;
}

function legend(entries) {
  return box("kbf-legend", ...entries.map(([label, colour, style = "line"]) => {
    const swatch = element("i", { className: `kbf-${style}` });
    swatch.style.color = colour;
    return element("span", {}, swatch, label);
  }));
}

// The range of the finite values; on a logarithmic axis, of the positive ones within some decades of the largest.
function extent(lists, log = false, decades = 9) {
  let low = Infinity, high = -Infinity;
  for (const list of lists) {
    for (const x of list) {
      if (Number.isFinite(x) && (!log || x > 0)) [low, high] = [Math.min(low, x), Math.max(high, x)];
    }
  }
  if (low > high) return log ? [0.1, 10] : [0, 1];
  if (log) return [Math.max(low, high / 10 ** decades) / 1.5, high * 1.5];
  const margin = (high - low) * 0.06 || Math.abs(high) * 0.1 || 1;
  return [low - margin, high + margin];
}

function ticks([low, high], count, log = false, least = 0) {
  if (log && high / low > 40) return ticks([Math.log10(low), Math.log10(high)], count, false, 1).map(power => 10 ** power);
  if (log && high / low > 4) {
    const decade = 10 ** Math.floor(Math.log10(low));
    return [1, 2, 5, 10, 20, 50, 100].map(multiple => multiple * decade).filter(tick => tick >= low && tick <= high);
  }
  const rough = Math.max((high - low) / count, least), unit = 10 ** Math.floor(Math.log10(rough));
  const spacing = unit * [1, 2, 5, 10].find(multiple => multiple * unit >= rough * 0.999), first = Math.ceil(low / spacing);
  return indices(Math.min(Math.floor(high / spacing) - first + 1, 20) || 0).map(i => (first + i) * spacing);
}

function tickText(x, log) {
  const power = Math.log10(x);
  return log && Math.abs(power) > 2.5 && Math.abs(power - Math.round(power)) < 1e-9 ? `1e${Math.round(power)}` : numberText(x, 7);
}

const plotMargin = { left: 46, right: 10, top: 6, bottom: 19 };

// Axes and a set of pens. `done` wraps what the pens drew.
function axes({ width, height, x, y, log = false, xTicks, wholeX = false }) {
  const left = plotMargin.left, right = width - plotMargin.right, top = plotMargin.top, bottom = height - plotMargin.bottom;
  const warp = log ? value => Math.log10(Math.max(value, 1e-320)) : value => value;
  const round = pixel => Math.round(pixel * 10) / 10;
  const px = value => round(left + (value - x[0]) / (x[1] - x[0] || 1) * (right - left));
  const py = value =>
    round(Math.min(bottom, Math.max(top, bottom - (warp(value) - warp(y[0])) / (warp(y[1]) - warp(y[0])) * (bottom - top))));
  const stroke = (colour, dash, thickness = 1.4) =>
    `fill="none" stroke="${colour}" stroke-width="${thickness}"${dash ? ' stroke-dasharray="4 3"' : ""}`;
  const isPoint = (a, b) => Number.isFinite(px(a) + py(b));
  let svg = "";
  for (const tick of ticks(y, (bottom - top) / 20, log)) {
    svg += `<path d="M${left} ${py(tick)}H${right}" class="kbf-rule"/>`;
    svg += `<text x="${left - 5}" y="${py(tick) + 3.5}" text-anchor="end">${tickText(tick, log)}</text>`;
  }
  for (const tick of xTicks ?? ticks(x, (right - left) / (wholeX && x[1] < 100 ? 28 : 62), false, wholeX ? 1 : 0)) {
    svg += `<path d="M${px(tick)} ${bottom}v3" class="kbf-axis"/>`;
    const anchor = px(tick) > right - 4 && tick > 999 ? "end" : "middle";
    svg += `<text x="${px(tick)}" y="${bottom + 14}" text-anchor="${anchor}">${tickText(tick)}</text>`;
  }
  svg += `<path d="M${left} ${top}V${bottom}H${right}" class="kbf-axis"/>`;

  const path = (xs, ys) => {
    let d = "", pen = "M";
    for (let i = 0; i < xs.length; i++) {
      const drawn = isPoint(xs[i], ys[i]);
      if (drawn) d += `${pen}${px(xs[i])} ${py(ys[i])}${pen === "M" ? "h0" : ""}`;
      pen = drawn ? "L" : "M";
    }
    return d;
  };
  return {
    line(xs, ys, colour, dash, thickness) { svg += `<path d="${path(xs, ys)}" ${stroke(colour, dash, thickness)}/>`; },
    band(xs, lows, highs, colour) {
      const kept = indices(xs.length).filter(i => isPoint(xs[i], lows[i]) && isPoint(xs[i], highs[i]));
      const edge = values => kept.map(i => `${px(xs[i])},${py(values[i])}`);
      svg += `<polygon points="${[...edge(highs), ...edge(lows).reverse()].join(" ")}" fill="${colour}" opacity=".16"/>`;
    },
    dot(a, b, colour, radius = 2.6, hollow = false) {
      if (isPoint(a, b)) svg += `<circle cx="${px(a)}" cy="${py(b)}" r="${radius}" ${hollow ? stroke(colour) : `fill="${colour}"`}/>`;
    },
    bar(a, b, span, colour) {
      const wide = Math.max(1, Math.min(px(a + span) - px(a), 34));
      if (isPoint(a, b)) svg += `<rect x="${px(a) - wide / 2}" y="${py(b)}" width="${wide}" height="${bottom - py(b)}" fill="${colour}"/>`;
    },
    shade(from, to, colour) {
      const wide = Math.max(px(to) - px(from), 1);
      svg += `<rect x="${px(from)}" y="${top}" width="${wide}" height="${bottom - top}" fill="${colour}" opacity=".14"/>`;
    },
    mark(a, colour, dash) { if (a >= x[0] && a <= x[1]) svg += `<path d="M${px(a)} ${top}V${bottom}" ${stroke(colour, dash, 1.1)}/>`; },
    done: () => `<svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">${svg}</svg>`,
  };
}

// Dark blue to yellow for a magnitude; for a phase a ring, pale at 0° and dark at ±180°.
const ramps = {
  magnitude: [[38, 20, 80], [58, 82, 139], [33, 144, 141], [94, 201, 98], [253, 231, 37]],
  phase: [[47, 20, 54], [80, 110, 186], [228, 220, 226], [180, 85, 70], [47, 20, 54]],
};

function rampColour(ramp, share) {
  const position = Math.min(Math.max(share, 0), 1) * (ramp.length - 1), i = Math.min(Math.floor(position), ramp.length - 2);
  return ramp[i].map((channel, c) => channel + (position - i) * (ramp[i + 1][c] - channel));
}

const magnitudes = value => indices(value?.length ?? 0).map(i => magnitude(value, i)).filter(Number.isFinite);
const largestOf = value => magnitudes(value).reduce((most, size) => Math.max(most, size), 0);

// Colours are logarithmic, from the largest magnitude down to the smallest, over one decade at least and four at most.
function heatScale(values) {
  const top = Math.max(...values.map(largestOf)) || 1, least = values.flatMap(magnitudes).reduce((a, b) => Math.min(a, b), top);
  return { top, decades: Math.min(Math.max(Math.log10(top / least), 1), 4) };
}

// One pixel per element, which the style sheet enlarges. The pointer shows an element's value.
function heatMap() {
  const canvas = element("canvas", { className: "kbf-heat" });
  canvas.paint = (value, mode = "magnitude", { top, decades } = heatScale([value])) => {
    canvas.style.visibility = value?.length ? "" : "hidden";
    if (!value?.length) return;
    Object.assign(canvas, { width: value.columns, height: value.rows });
    const image = new ImageData(value.columns, value.rows);
    for (let i = 0; i < value.length; i++) {
      const size = magnitude(value, i);
      const share = mode === "phase" ? Math.atan2(value.im[i], value.re[i]) / 2 / Math.PI + 0.5 : 1 + Math.log10(size / top) / decades;
      // A zero has no phase, and what is not finite has no colour.
      const hasColour = Number.isFinite(size) && !Number.isNaN(share) && (mode !== "phase" || size > 0);
      if (hasColour) image.data.set([...rampColour(ramps[mode], share), 255], 4 * i);
    }
    canvas.getContext("2d").putImageData(image, 0, 0);
    canvas.onpointermove = event => {
      const within = (offset, size, count) => Math.min(Math.max(Math.floor(offset / size * count), 0), count - 1);
      const row = within(event.offsetY, canvas.clientHeight, value.rows), column = within(event.offsetX, canvas.clientWidth, value.columns);
      canvas.title = `[${row + 1},${column + 1}] ${elementText(value, row * value.columns + column)}`;
    };
  };
  return canvas;
}

function colourBar() {
  const [low, strip, high] = [element("span"), element("i"), element("span")], bar = box("kbf-colour-bar", low, strip, high);
  bar.show = (mode, { top, decades }) => {
    strip.style.background = `linear-gradient(90deg, ${ramps[mode].map(rgb => `rgb(${rgb})`)})`;
    [low.textContent, high.textContent] = mode === "phase"
      ? ["-180°", "180°"]
      : [`≤ ${numberText(top / 10 ** decades, 2)}`, numberText(top, 2)];
  };
  return bar;
}
