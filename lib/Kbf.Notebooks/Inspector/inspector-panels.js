// The pictures of one step. Each maker returns a panel if the step record has the fields for it.

const panelHeight = 150;

function panel(title, { control = null, key = [], note = "" }, draw) {
  const body = box("kbf-drawing"), readout = element("output");
  const root = element("figure", { className: "kbf-panel" }, element("figcaption", {}, element("span", {}, title), control), readout, body);
  root.append(...[note && box("kbf-axis-label", note), key.length && legend(key)].filter(Boolean));
  const view = {
    root, body, readout, frame: 0,
    show(frame = view.frame) {
      view.frame = frame;
      const svg = draw(frame, body.clientWidth, view);
      if (svg !== undefined) body.innerHTML = svg || '<div class="kbf-absent">none at this step</div>';
    },
  };
  return view;
}

function angleScan(run) {
  const { isLine, phases } = run.array, range = isLine ? [-90, 90] : [0, 360];
  const angles = indices(721).map(i => range[0] + i * (range[1] - range[0]) / 720);
  const steering = angles.map(angle => {
    const turns = phases.map(([c, s, z]) => c * Math.cos(angle * Math.PI / 180) + s * Math.sin(angle * Math.PI / 180) + z);
    return { re: turns.map(Math.cos), im: turns.map(Math.sin) };
  });
  return { angles, steering, axis: { x: range, xTicks: isLine ? [-90, -60, -30, 0, 30, 60, 90] : [0, 90, 180, 270, 360] } };
}

function innerProduct(u, v) {
  let re = 0, im = 0;
  for (let m = 0; m < u.re.length; m++) {
    re += u.re[m] * v.re[m] + u.im[m] * v.im[m];
    im += u.re[m] * v.im[m] - u.im[m] * v.re[m];
  }
  return { re, im, power: re * re + im * im };
}

function markTruth(run, plot, frame) {
  for (const angle of run.at("Truth.Directions", frame)?.re ?? []) plot.mark(angle, ink, true);
}

const truthKey = run => run.has("Truth.Directions") ? [["source", ink, "dashed"]] : [];

function beamPanel(run) {
  const sensors = run.array.phases.length, { toward, nulls } = run.array;
  if (sensors < 2 || run.fields.get("Weights")?.longest !== sensors) return null;
  const { angles, steering, axis } = angleScan(run);
  const pattern = weights => weights?.length === sensors && steering.map(a => 10 * Math.log10(innerProduct(weights, a).power + 1e-30));
  const key = [["after", colours[0]], run.has("PriorWeights") && ["before", grey], toward.length && ["presumed", colours[2]],
    nulls.length && ["null", colours[1]]];
  const options = { note: run.array.axisLabel, key: [...key.filter(Boolean), ...truthKey(run)] };
  const view = panel("Beam pattern (dB)", options, (frame, width) => {
    const after = pattern(run.at("Weights", frame)), before = pattern(run.at("PriorWeights", frame));
    view.readout.textContent = after ? `‖w‖² = ${numberText(energy(run.at("Weights", frame)), 3)}` : "";
    if (!after) return null;
    // The axis stays put for a beamformer of about unit gain.
    const peak = Math.max(...after), top = !Number.isFinite(peak) || Math.abs(peak + 5) < 15 ? 10 : 10 * Math.ceil(peak / 10);
    const plot = axes({ width, height: panelHeight, ...axis, y: [top - 70, top] });
    toward.slice(0, 24).forEach(angle => plot.mark(angle, colours[2]));
    nulls.forEach(angle => plot.mark(angle, colours[1]));
    markTruth(run, plot, frame);
    if (before) plot.line(angles, before, grey, false, 1);
    plot.line(angles, after, colours[0], false, 1.7);
    return plot.done();
  });
  view.root.classList.add("kbf-wide");
  return view;
}

// An orthonormal basis of a matrix's columns, by Gram and Schmidt.
function basisOf(matrix) {
  const basis = [];
  for (let column = 0; column < matrix.columns; column++) {
    const [re, im] = [matrix.re, matrix.im].map(parts => indices(matrix.rows).map(row => parts[row * matrix.columns + column]));
    for (const known of basis) {
      const along = innerProduct(known, { re, im });
      known.re.forEach((x, m) => {
        re[m] -= x * along.re - known.im[m] * along.im;
        im[m] -= x * along.im + known.im[m] * along.re;
      });
    }
    const norm = Math.sqrt(energy({ re, im }));
    if (norm > 0) basis.push({ re: re.map(x => x / norm), im: im.map(x => x / norm) });
  }
  return basis;
}

function subspacePanel(run) {
  const sensors = run.array.phases.length;
  if (sensors < 2 || run.at("Subspace", 0)?.rows !== sensors) return null;
  const { angles, steering, axis } = angleScan(run);
  const view = panel("MUSIC spectrum of the subspace (dB)", { note: run.array.axisLabel, key: truthKey(run) }, (frame, width) => {
    const subspace = run.at("Subspace", frame);
    if (subspace?.rows !== sensors) return null;
    const basis = basisOf(subspace), plot = axes({ width, height: panelHeight, ...axis, y: [0, 45] });
    const outside = a => 1 - basis.reduce((sum, u) => sum + innerProduct(u, a).power, 0) / sensors;
    view.readout.textContent = `rank ${basis.length}`;
    markTruth(run, plot, frame);
    plot.line(angles, steering.map(a => -10 * Math.log10(Math.max(outside(a), 1e-9))), colours[0], false, 1.7);
    return plot.done();
  });
  view.root.classList.add("kbf-wide");
  return view;
}

function directionPanel(run) {
  if (!run.has("Directions")) return null;
  const hasDeviations = run.has("DirectionDeviationsDeg"), hasTruth = run.has("Truth.Directions");
  const key = [["estimate", colours[0], "dot"], hasDeviations && ["± 2σ", colours[0]], hasTruth && ["source", ink, "ring"]];
  const note = hasTruth ? "Degrees from the source" : "Degrees";
  return panel("Directions", { key: key.filter(Boolean), note }, (frame, width, view) => {
    const found = run.at("Directions", frame), deviations = run.at("DirectionDeviationsDeg", frame),
      truth = run.at("Truth.Directions", frame);
    const texts = indices(found?.length ?? 0)
      .map(i => `${found.re[i].toFixed(2)}°${deviations ? ` ± ${numberText(2 * deviations.re[i], 2)}°` : ""}`);
    view.readout.textContent = texts.length > 3 ? "" : texts.join(", ");
    if (!found?.length) return null;
    const wrapped = degrees => degrees - 360 * Math.round(degrees / 360);
    const offsets = [...found.re].map(angle =>
      truth?.length ? [...truth.re].map(source => wrapped(angle - source)).sort((a, b) => Math.abs(a) - Math.abs(b))[0] : angle);
    const ends = offsets.map((offset, i) => [-2, 2].map(times => offset + times * (deviations?.re[i] ?? 0)));
    const reach = 2 ** Math.ceil(Math.log2(Math.max(0.5, ...ends.flat().map(Math.abs))));
    const plot =
      axes({ width, height: panelHeight, x: [0.5, found.length + 0.5], y: truth ? [-reach, reach] : extent(ends), wholeX: true });
    offsets.forEach((offset, i) => {
      if (truth) plot.dot(i + 1, 0, ink, 5.5, true);
      plot.line([i + 1, i + 1], ends[i], colourOf(i), false, 2.5);
      plot.dot(i + 1, offset, colourOf(i), 4);
    });
    return plot.done();
  });
}

function posteriorPanel(run) {
  const name = posteriorField(run);
  if (!name) return null;
  const byAngle = run.fields.get("Candidates")?.kind === "degrees" && run.fields.get("Candidates").longest === run.fields.get(name).longest;
  const options = byAngle ? { note: run.array.axisLabel, key: truthKey(run) } : { note: "Candidate" };
  return panel("Posterior", options, (frame, width, view) => {
    const posterior = run.at(name, frame);
    if (!posterior?.length) return null;
    const xs = byAngle && run.at("Candidates", frame)?.re || indices(posterior.length).map(i => i + 1);
    const [low, high] = [Math.min(...xs), Math.max(...xs)], gap = (high - low) / (xs.length - 1) || 1;
    const leader = posterior.re.indexOf(Math.max(...posterior.re));
    const plot = axes({ width, height: panelHeight, x: [low - 0.7 * gap, high + 0.7 * gap], y: [0, 1], wholeX: !byAngle });
    xs.forEach((x, i) => plot.bar(x, posterior.re[i], 0.7 * gap, i === leader ? colours[0] : colours[5]));
    if (byAngle) markTruth(run, plot, frame);
    view.readout.textContent = leader < 0 ? "" : `${candidateLabel(run, leader)} leads, ${numberText(posterior.re[leader], 3)}`;
    return plot.done();
  });
}

function gatePanel(run) {
  if (!run.has("ErrorEnergy") || !["Threshold", "WindowLength"].some(run.has)) return null;
  const [energies, thresholds, verdicts, windows] = ["ErrorEnergy", "Threshold", "Accepted", "WindowLength"]
    .map(name => run.has(name) ? run.series(name, value => value.re[0]) : null);
  const reach = Math.max(40, Math.ceil(1.15 * extent([windows ?? []])[1])), y = extent([energies, thresholds ?? []], true, 6);
  const key = [windows && ["window", colours[2], "area"], thresholds && ["gate", ink, "dashed"], thresholds && ["rejected", alarm, "area"]];
  const title = windows && thresholds ? "Window and gate" : windows ? "Window" : "Gate";
  return panel(title, { note: "Error energy of the latest steps", key: key.filter(Boolean) }, (frame, width, view) => {
    const now = run.steps[frame], first = run.steps.findIndex(step => step > now - reach), from = Math.max(now - reach, 0) + 0.4;
    const plot =
      axes({ width, height: panelHeight, x: [from, from + reach + 0.6], y, log: true, xTicks: ticks([from, from + reach], 3, false, 1) });
    if (windows?.[frame] > 0) plot.shade(Math.max(now - windows[frame] + 0.5, from), now + 0.5, colours[2]);
    for (let f = first; f <= frame; f++) {
      plot.bar(run.steps[f], energies[f], 0.7, verdicts?.[f] === 0 ? alarm : f === frame ? ink : colours[0]);
    }
    if (thresholds) plot.line(run.steps.subarray(first, frame + 1), thresholds.subarray(first, frame + 1), ink, true);
    view.readout.textContent = [windows && `L = ${windows[frame]}`, thresholds && verdicts && (verdicts[frame] ? "accepted" : "rejected")]
      .filter(Boolean).join(", ");
    return plot.done();
  });
}

// Points are columns. A complex element is drawn in its own plane, a real one against the next element.
function sigmaPanel(run, name, title) {
  const field = run.fields.get(name), sample = field && field.at(run.frameCount - 1);
  if (!sample?.length) return null;
  let row = Math.min(1, sample.rows - 1);
  const control = chooser(`The element of the ${title.toLowerCase()}`, indices(sample.rows).map(i => `element ${i + 1}`), i => {
    row = i;
    view.show();
  });
  control.selectedIndex = row;
  const note = field.isComplex ? "In the complex plane" : sample.rows > 1 ? "Against the next element" : "Against the point's number";
  const view = panel(title, { control, note, key: [["centre, moved to 0", colours[1], "ring"]] }, (frame, width) => {
    const points = field.at(frame);
    if (!points || row >= points.rows) return null;
    view.readout.textContent = `${points.columns} points`;
    const offsets = (parts, r) => indices(points.columns).map(i => parts[r * points.columns + i] - parts[r * points.columns]);
    const xs = offsets(points.re, row);
    const ys = field.isComplex ? offsets(points.im, row)
      : points.rows > 1 ? offsets(points.re, (row + 1) % points.rows)
      : indices(points.columns);
    const x = extent([xs]), y = extent(ys.some(Boolean) ? [ys] : [xs]);
    const plot = axes({ width, height: panelHeight, x, y, xTicks: ticks(x, 4) });
    xs.forEach((value, i) => i ? plot.dot(value, ys[i], colours[0]) : plot.dot(value, ys[i], colours[1], 5, true));
    return plot.done();
  });
  return view;
}

// Heat maps on one colour scale.
function matrixPanel(run, title, parts) {
  const present = parts.filter(([name]) => run.fields.get(name)?.longest > 1);
  if (!present.length) return null;
  const modes = ["magnitude", "phase"], maps = present.map(heatMap), bar = colourBar();
  let mode = modes[0];
  const control = chooser(`What the colours of ${title} show`, modes, i => {
    mode = modes[i];
    view.show();
  });
  const view = panel(title, { control }, frame => {
    const values = present.map(([name]) => run.at(name, frame)), scale = heatScale(values);
    maps.forEach((map, i) => map.paint(values[i], mode, scale));
    bar.show(mode, scale);
    view.readout.textContent = `norm ${values.map(value => value ? numberText(Math.sqrt(energy(value)), 3) : "none").join(" → ")}`;
  });
  view.body.append(box("kbf-maps", ...maps.map((map, i) => box("", map, box("kbf-axis-label", present[i][1])))), bar);
  view.root.classList.toggle("kbf-wide", present.length > 1);
  return view;
}

function eigenvaluePanel(run) {
  const parts = [["Derived.PriorEigenvalues", "before", grey, "ring"], ["Derived.PosteriorEigenvalues", "after", colours[0], "dot"]]
    .filter(([name]) => run.fields.get(name)?.longest > 1);
  if (!parts.length) return null;
  const y = extent(parts.flatMap(([name]) => [0, -1].map(end => run.series(name, value => value.re.at(end)))), true, 18);
  return panel("Eigenvalues of P", { note: "Largest first", key: parts.map(part => part.slice(1)) }, (frame, width, view) => {
    const spectra = parts.map(([name]) => run.at(name, frame)?.re ?? []), last = spectra.at(-1);
    const plot =
      axes({ width, height: panelHeight, x: [0.5, Math.max(...spectra.map(s => s.length), 1) + 0.5], y, log: true, wholeX: true });
    parts.forEach(([, , colour, style], p) =>
      spectra[p].forEach((value, i) => plot.dot(i + 1, value, colour, style === "ring" ? 4.2 : 2.6, style === "ring")));
    view.readout.textContent = !last.length ? ""
      : last.at(-1) > 1e-15 * last[0] ? `condition number ${numberText(last[0] / last.at(-1), 2)}`
      : last.at(-1) >= -1e-9 * last[0] ? "singular" : "indefinite";
    return plot.done();
  });
}

// A vector as bars, with a ring for what each should be about; a matrix as a heat map.
function barPanel(run, name, { matrixLabel = "", key = [], expected = () => [] }) {
  const field = run.fields.get(name);
  if (!field?.longest || field.rank > 1) return matrixPanel(run, name, [[name, matrixLabel]]);
  const [low, high] = extent([run.series(name, largestOf), indices(run.frameCount).flatMap(expected)], true, 7);
  return panel(name, { note: "Magnitude of each element", key }, (frame, width, view) => {
    const value = field.at(frame);
    view.readout.textContent = value ? `norm ${numberText(Math.sqrt(energy(value)), 3)}` : "";
    if (!value) return null;
    const plot = axes({ width, height: panelHeight, x: [0.4, value.length + 0.6], y: [low / 10, high], log: true, wholeX: true });
    indices(value.length).forEach(i => plot.bar(i + 1, magnitude(value, i), 0.7, colours[5]));
    expected(frame).forEach((size, i) => plot.dot(i + 1, size, ink, 3.5, true));
    return plot.done();
  });
}

function innovationPanel(run) {
  const expected = frame => {
    const s = run.at("InnovationCovariance", frame), count = s ? run.fields.get("Innovation").longest : 0;
    return indices(count).map(i => Math.sqrt(s.re[s.length === 1 ? 0 : s.columns === 1 ? i : i * (s.columns + 1)]));
  };
  return barPanel(run, "Innovation", { expected, key: run.has("InnovationCovariance") ? [["its deviation, from S", ink, "ring"]] : [] });
}

function panelViews(run) {
  return [
    beamPanel(run), subspacePanel(run), posteriorPanel(run), directionPanel(run), gatePanel(run),
    matrixPanel(run, "Covariance P", [["PriorCovariance", "before"], ["PosteriorCovariance", "after"]]),
    eigenvaluePanel(run), innovationPanel(run), barPanel(run, "Gain", { matrixLabel: "a row per state" }),
    sigmaPanel(run, "SigmaPoints", "Sigma points"), sigmaPanel(run, "SigmaImages", "Their images"),
    matrixPanel(run, "Sample covariance", [["SampleCovariance", ""]]),
  ].filter(Boolean);
}
