// The plots over time. Each is drawn once; only its cursor and its readout follow the step.

const mostLines = 8;
const posteriorField = run => ["Posterior", "FilterWeights"].find(run.has);

// One line per element; of a long vector, those that grow largest.
function elementLines(run, name, label, pick = (value, i) => value.re[i]) {
  const field = run.fields.get(name), peaks = new Float64Array(field.longest);
  for (let frame = 0; field.longest > mostLines && frame < run.frameCount; frame++) {
    const value = field.at(frame);
    for (let i = 0; i < (value?.length ?? 0); i++) peaks[i] = Math.max(peaks[i], magnitude(value, i) || 0);
  }
  return indices(field.longest).sort((a, b) => peaks[b] - peaks[a]).slice(0, mostLines).sort((a, b) => a - b)
    .map((i, n) =>
      ({ label: field.longest > 1 ? label(i) : null, colour: colourOf(n), values: run.series(name, value => pick(value, i)) }));
}

function directionCourse(run) {
  const lines = elementLines(run, "Directions", i => `${i + 1}`);
  lines.forEach((line, i) => {
    if (!run.has("DirectionDeviationsDeg")) return;
    const deviations = run.series("DirectionDeviationsDeg", value => value.re[i]);
    line.band = [-2, 2].map(times => line.values.map((angle, frame) => angle + times * deviations[frame]));
  });
  const truth = run.has("Truth.Directions") ? elementLines(run, "Truth.Directions", () => null) : [];
  return {
    title: `Directions (° ${run.array.isLine ? "from broadside" : "of azimuth"})`,
    ignoresStart: true,
    lines: [...lines, ...truth.map((line, i) => ({ ...line, colour: ink, isReference: true, label: i ? null : "truth" }))],
  };
}

function innovationCourse(run) {
  const line = (values, more) => ({ values, colour: colours[0], ...more });
  if (run.has("ErrorEnergy")) {
    const threshold = run.has("Threshold")
      && line(run.series("Threshold", v => v.re[0]), { colour: ink, isReference: true, label: "gate" });
    return { title: "Error energy", log: true, kinds: ["gated"],
      lines: [line(run.series("ErrorEnergy", v => v.re[0])), threshold].filter(Boolean) };
  }
  const kinds = ["gated", "outlying-innovation"];
  if (run.has("Derived.Nis")) {
    const [values, ...band] = [0, 1, 2].map(i => run.series("Derived.Nis", value => value.re[i]));
    return { title: "Normalised innovation squared", log: true, decades: 5, kinds, lines: [line(values, { band })],
      bandLabel: "95% χ² band" };
  }
  return run.has("Innovation") && { title: "Innovation energy ‖e‖²", log: true, kinds, lines: [line(run.series("Innovation", energy))] };
}

function covarianceCourse(run) {
  const name = ["Derived.PosteriorEigenvalues", "Derived.PriorEigenvalues"].find(run.has);
  if (!name) return null;
  const ends = run.fields.get(name).longest > 1 ? [["largest", 0], ["smallest", -1]] : [[null, 0]];
  const lines = ends.map(([label, end], i) => ({ label, colour: colours[i], values: run.series(name, value => value.re.at(end)) }));
  return { title: "Eigenvalues of P", log: true, decades: 18, lines };
}

function candidateLabel(run, i) {
  const candidates = run.at("Candidates", 0);
  return candidates?.field.kind === "degrees" && i < candidates.length ? `${numberText(candidates.re[i], 3)}°` : `${i + 1}`;
}

function standardCourses(run) {
  const plain = (name, title) => run.has(name) && { title, lines: elementLines(run, name, i => `${i + 1}`) };
  const posterior = posteriorField(run);
  return [
    run.has("Directions") && directionCourse(run),
    posterior && { title: "Posterior probability", lines: elementLines(run, posterior, i => candidateLabel(run, i)) },
    plain("Truth.SinrDb", "Output SINR (dB)"),
    plain("Powers", "Powers"),
    innovationCourse(run),
    plain("WindowLength", "Window length"),
    covarianceCourse(run),
  ].filter(Boolean);
}

function fieldCourse(run, field) {
  const isNorm = field.rank === 2 && field.longest > 1;
  const lines = isNorm
    ? [{ colour: colours[0], values: run.series(field.name, value => Math.sqrt(energy(value))) }]
    : elementLines(run, field.name, i => `${i + 1}`, field.isComplex ? magnitude : undefined);
  const all = lines.map(line => line.values), [low, high] = extent(all, true);
  const log = field.kind === "number" && high / low > 2000 && all.every(values => !values.some(value => value < 0));
  return { title: isNorm ? "norm" : field.isComplex ? "magnitude" : "", lines, log };
}

function courseView(run, first, goToStep) {
  const title = element("span"), readout = element("output"), cursor = box("kbf-cursor"), drawing = box("kbf-drawing"), key = box("");
  const area = box("kbf-course-area", drawing, cursor), caption = element("figcaption", {}, title, readout);
  const inner = () => area.clientWidth - plotMargin.left - plotMargin.right;
  let course = first, shown = 0, span = [0, 1], frames = [0, run.frameCount];

  const seek = event => {
    const share = (event.clientX - area.getBoundingClientRect().left - plotMargin.left) / inner();
    goToStep(span[0] + Math.min(Math.max(share, 0), 1) * (span[1] - span[0]));
  };
  area.onclick = seek;
  area.onpointermove = event => event.buttons === 1 && seek(event);

  const view = {
    root: element("figure", { className: "kbf-course" }, caption, area, key),
    caption,
    change(next) {
      course = next;
      view.layOut();
    },
    // Draws the frames from the first up to, but not including, the second.
    layOut(range = frames) {
      frames = range;
      const cut = values => values.subarray(...frames), steps = cut(run.steps), { log, decades, kinds = [], bandLabel } = course;
      const lines = course.lines.map(line => ({ ...line, values: cut(line.values), band: line.band?.map(cut) }));
      span = [steps[0], Math.max(steps.at(-1), steps[0] + 1)];
      // A tracker's first wild guesses would leave no room for its track.
      const skipped = course.ignoresStart && frames[0] === 0 ? Math.floor(steps.length / 50) : 0;
      const y = extent(lines.flatMap(line => [line.values.subarray(skipped), ...(bandLabel ? line.band : [])]), log, decades);
      const plot = axes({ width: area.clientWidth, height: 124, x: span, y, log, wholeX: true });
      for (const line of lines.filter(line => line.band)) plot.band(steps, ...line.band, bandLabel ? colours[2] : line.colour);
      for (const line of lines) plot.line(steps, line.values, line.colour, line.isReference, steps.length > inner() ? 1 : 1.4);
      const marked = run.events.filter(event => kinds.includes(event.kind));
      for (const event of marked) plot.dot(event.step, lines[0].values[steps.indexOf(event.step)], alarm, 2.2);
      drawing.innerHTML = plot.done();
      title.textContent = course.title;
      key.replaceChildren(legend([
        ...lines.filter(line => line.label).map(line => [line.label, line.colour, line.isReference ? "dashed" : "line"]),
        ...(lines[0]?.band ? [[bandLabel ?? "± 2σ", bandLabel ? colours[2] : colours[0], "area"]] : []),
        ...(marked.length ? [[kinds.length > 1 ? "event" : "rejected", alarm, "dot"]] : []),
      ]));
      view.show(shown);
    },
    show(frame) {
      shown = frame;
      cursor.style.left = `${plotMargin.left + (run.steps[frame] - span[0]) / (span[1] - span[0]) * inner()}px`;
      const values = course.lines.filter(line => !line.isReference).map(line => line.values[frame]);
      readout.textContent = values.length > 3 ? "" : values.map(value => Number.isNaN(value) ? "none" : numberText(value, 4)).join(", ");
    },
  };
  return view;
}

function courseViews(run, goToStep) {
  const views = standardCourses(run).map(course => courseView(run, course, goToStep));
  const fields = [...run.fields.values()].filter(field => field.isRecorded);
  if (!fields.length) return views;
  const liked = ["Gain", "State", "Weights", "Output"].map(name => fields.findIndex(field => field.name === name)).find(i => i >= 0) ?? 0;
  const free = courseView(run, fieldCourse(run, fields[liked]), goToStep);
  const list = chooser("The field to plot", fields.map(field => field.name), i => free.change(fieldCourse(run, fields[i])));
  list.selectedIndex = liked;
  free.caption.prepend(list);
  return [...views, free];
}
