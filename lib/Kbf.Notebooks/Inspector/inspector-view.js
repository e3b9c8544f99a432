// Puts an inspector together, and moves it from step to step.

const eventKinds = {
  gated: ["Gated", alarm],
  "outlying-innovation": ["Outlying innovation", colours[4]],
  "lead-change": ["New leader", colours[2]],
  "bad-conditioning": ["Badly conditioned P", colours[3]],
};

const icons = {
  back: "M11 3L5 8l6 5z", forward: "M5 3l6 5-6 5z", play: "M4 2l10 6-10 6z", pause: "M3.5 2h3v12h-3zM9.5 2h3v12h-3z",
  earlier: "M3 3h2v10H3zM13 3L6 8l7 5z", later: "M11 3h2v10h-2zM3 3l7 5-7 5z",
};
const iconOf = name => `<svg viewBox="0 0 16 16" width="14" height="14"><path d="${icons[name]}"/></svg>`;
const button = (icon, title, onclick) =>
  element("button", { type: "button", className: `kbf-${icon}`, title, ariaLabel: title, innerHTML: iconOf(icon), onclick });
const stepsText = event => event.step === event.lastStep ? `${event.step}` : `${event.step}–${event.lastStep}`;
const section = (title, className, views) =>
  element("section", {}, box("kbf-heading", ...[title].flat()), box(className, ...views.map(view => view.root)));

function eventTicks(run) {
  const first = run.steps[0], span = Math.max(run.steps.at(-1) - first, 1);
  const kinds = Object.keys(eventKinds).filter(kind => run.events.some(event => event.kind === kind));
  const paths = kinds.map((kind, row) => {
    const d = run.events.filter(event => event.kind === kind)
      .map(event => `M${event.step - first} ${4 * row + 1.5}H${event.lastStep - first + span / 1e4}`).join("");
    return `<path d="${d}" stroke="${eventKinds[kind][1]}"/>`;
  });
  const strip = box("kbf-ticks");
  strip.innerHTML = `<svg viewBox="0 0 ${span} 12" preserveAspectRatio="none">${paths.join("")}</svg>`;
  return strip;
}

function diagnosticsView(run) {
  const words = { passed: "passed", flagged: "flagged", "not-applicable": "not applicable" };
  return section("Diagnostics of the whole run", "kbf-diagnostics", run.diagnostics.map(test => ({
    root: box("", element("b", {}, test.name), element("span", { className: `kbf-badge kbf-${test.outcome}` }, words[test.outcome]),
      box("", test.reading)),
  })));
}

// The controls and all views of one run.
function runView(run, firstStep) {
  let frame = -1, timer = null, zoom = run.frameCount, drawn = null;
  const last = run.frameCount - 1, limits = { min: run.steps[0], max: run.steps[last], step: 1 };
  const slider = element("input", { type: "range", ariaLabel: "Step", ...limits, oninput: () => goToStep(slider.valueAsNumber) });
  const number =
    element("input", { type: "number", ariaLabel: "Step number", ...limits, onchange: () => goToStep(number.valueAsNumber, true) });
  const play = button("play", "Play or pause (space)", () => setPlaying(!timer));
  const eventLabel = event => `${stepsText(event)}: ${eventKinds[event.kind][0]}`;
  const eventCount = `${countText(run.events.length)} ${run.events.length === 1 ? "event" : "events"}`;
  const eventList = chooser("Jump to an event", [eventCount, ...run.events.map(eventLabel)], i => i && goToStep(run.events[i - 1].step));
  const earlier =
    button("earlier", "The event before (p)", () => goToStep(run.events.findLast(event => event.step < run.steps[frame])?.step));
  const later = button("later", "The next event (n)", () => goToStep(run.events.find(event => event.step > run.steps[frame])?.step));
  const zooms = [run.frameCount, ...[1000, 200, 40].filter(count => 1.5 * count <= run.frameCount)];
  const zoomLabels = zooms.map((count, i) => i ? `${count} steps` : "the whole run");
  const zoomList = zooms.length > 1 && chooser("The span of the plots", zoomLabels, i => {
    [zoom, drawn] = [zooms[i], null];
    go(frame);
  });
  const status = box("kbf-status"), stepTitle = element("span");
  const courses = courseViews(run, step => goToStep(step)), panels = panelViews(run), equations = equationViews(run);

  const controls = box("kbf-controls",
    box("kbf-buttons", button("back", "One step back (←)", () => go(frame - 1)), play,
      button("forward", "One step on (→)", () => go(frame + 1))),
    box("kbf-track", slider, eventTicks(run)),
    element("label", { className: "kbf-step" }, "Step", number),
    run.events.length > 0 && box("kbf-buttons kbf-events", earlier, eventList, later),
    status);
  const root = box("", controls, box("kbf-columns",
    box("", courses.length > 0 && section(["Over time", zoomList], "kbf-courses", courses),
      panels.length > 0 && section(stepTitle, "kbf-panels", panels)),
    section("The equations in order", "kbf-equations", equations),
    diagnosticsView(run)));

  function go(wanted) {
    frame = Math.min(Math.max(wanted, 0), last);
    const step = run.steps[frame], here = run.events.filter(event => event.step <= step && step <= event.lastStep);
    slider.value = number.value = root.dataset.step = step;
    const snapshots = run.blockLength > 1 ? `, snapshots ${(step - 1) * run.blockLength + 1} to ${step * run.blockLength}` : "";
    stepTitle.textContent = `At step ${step}${snapshots}`;
    eventList.selectedIndex = run.events.findIndex(event => event.step === step) + 1;
    status.replaceChildren(here.length
      ? legend(here.map(event =>
        [`${event.step < step ? `Since step ${event.step}: ` : ""}${event.description}`, eventKinds[event.kind][1], "dot"]))
      : element("span", { className: "kbf-hint" },
        "Drag the slider or a plot. Keys: ← → step, with Shift 10; space plays; n and p jump between events."));
    status.title = status.textContent;
    if (!drawn || frame < drawn[0] || frame >= drawn[1]) {
      const from = Math.min(Math.max(frame - zoom / 2, 0), run.frameCount - zoom);
      drawn = [from, from + zoom];
      courses.forEach(view => view.layOut(drawn));
    }
    for (const view of [...courses, ...panels, ...equations]) view.show(frame);
  }

  function goToStep(step, typed = false) {
    go(Number.isFinite(step) ? run.nearestFrame(step) : frame);
    if (typed && step !== run.steps[frame] && step >= limits.min && step <= limits.max) {
      status.textContent =
        `Step ${step} is not in this page; ${run.steps[frame]} is the nearest. Inspect(step: ${Math.round(step)}) keeps it.`;
    }
  }

  function setPlaying(playing) {
    clearInterval(timer);
    if (playing && frame === last) go(0);
    timer = playing
      ? setInterval(() => frame < last && root.isConnected ? go(frame + 1) : setPlaying(false), run.frameCount > 200 ? 40 : 120)
      : null;
    play.innerHTML = iconOf(playing ? "pause" : "play");
  }

  function onKey(event) {
    const stride = event.shiftKey ? 10 : 1;
    const action = {
      ArrowLeft: () => go(frame - stride), ArrowRight: () => go(frame + stride), Home: () => go(0), End: () => go(last),
      " ": play.onclick, n: later.onclick, p: earlier.onclick,
    }[event.key];
    const isTheirs = event.target.matches("select, input[type=number]") || (event.key === " " && event.target.matches("button, summary"));
    if (!action || isTheirs || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  return {
    root, onKey,
    step: () => run.steps[frame] ?? firstStep,
    stop: () => setPlaying(false),
    layOut() {
      drawn = null;
      go(frame < 0 ? run.nearestFrame(firstStep) : frame);
    },
  };
}

async function start(root) {
  const spec = JSON.parse(root.querySelector("script").textContent), isAlone = root.parentElement.matches(".kbf-inspector-page");
  const name = element("b"), summary = element("span"), notes = box("kbf-notes"), holder = box("");
  const bins = spec.runs[0].label !== null && chooser("Frequency bin", spec.runs.map(run => run.label), open);
  let view = null, width = 0, opening = 0;

  async function open(index) {
    const ticket = ++opening, run = await unpack(spec.runs[index]), sensors = run.array.phases.length;
    if (ticket !== opening) return;
    const step = view?.step() ?? (isAlone && Number(location.hash.match(/^#step=(\d+)$/)?.[1]) || spec.step);
    view?.stop();
    name.textContent = run.name;
    summary.textContent =
      `${countText(run.stepCount)} ${run.stepCount === 1 ? "step" : "steps"}${sensors > 1 ? `, ${sensors} sensors` : ""}`;
    notes.replaceChildren(...[spec.note, ...run.notes].filter(Boolean).map(note => box("", note)));
    view = run.frameCount ? runView(run, step) : null;
    holder.replaceChildren(view?.root ?? box("kbf-absent", "No step was completed."));
    root.dataset.bin = index;
    if (root.clientWidth) view?.layOut();
  }

  root.querySelector(".kbf-waiting").replaceWith(
    box("kbf-title", name, summary, bins && element("label", {}, "Frequency", bins)), notes, holder);
  root.tabIndex = 0;
  // A notebook front end has its own uses for these keys.
  (isAlone ? document.body : root).addEventListener("keydown", event => {
    event.stopPropagation();
    view?.onKey(event);
  });
  const first = Math.floor((spec.runs.length - 1) / 2);
  if (bins) bins.selectedIndex = first;
  await open(first);
  width = root.clientWidth;
  new ResizeObserver(() => requestAnimationFrame(() => {
    if (root.clientWidth && root.clientWidth !== width) view?.layOut();
    width = root.clientWidth;
  })).observe(root);
  root.dataset.state = "ready";
}

// The notice comes after the data, so an inspector without it is still loading.
function startNew() {
  for (const root of document.querySelectorAll(".kbf-inspector:not([data-state]):has(> .kbf-waiting)")) {
    root.dataset.state = "starting";
    start(root);
  }
}

// A front end may run an output's script just before it attaches the output.
startNew();
setTimeout(startNew, 200);
