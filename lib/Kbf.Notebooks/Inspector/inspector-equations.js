// The step's equations in order, each with its value.

const mostUnfolded = 16, mostShown = 32, mostListed = 1024;

const numberCell = (tag, value, i) => element(tag, { className: "kbf-number", textContent: elementText(value, i) });

function vectorList(value) {
  const items = indices(Math.min(value.length, mostListed)).map(i => box("", element("sub", {}, i + 1), numberCell("span", value, i)));
  const rest = value.length > mostListed && box("kbf-absent", `the first ${mostListed} of ${value.length}`);
  return box(`kbf-vector${value.field.isComplex ? " kbf-complex" : ""}`, ...items, rest);
}

function matrixTable(value) {
  const [rows, columns] = [value.rows, value.columns].map(count => indices(Math.min(count, mostShown)));
  const body = rows.map(row => element("tr", {}, ...columns.map(column => numberCell("td", value, row * value.columns + column))));
  const rest = rows.length * columns.length < value.length
    && box("kbf-absent", `the first ${rows.length} rows and ${columns.length} columns`);
  return box("kbf-matrix", element("table", {}, element("tbody", {}, ...body)), rest);
}

function numbersOf(value) {
  if (!value?.length) return box("kbf-absent", "none at this step");
  return value.field.rank === 0 ? numberCell("span", value, 0) : value.field.rank === 1 ? vectorList(value) : matrixTable(value);
}

// A large value is a picture until it is opened.
function foldedValue(field, holder) {
  const map = heatMap(), size = element("span"), numbers = box(""),
    details = element("details", {}, element("summary", {}, map, size), numbers);
  let value = null;
  details.ontoggle = () => numbers.replaceChildren(details.open ? numbersOf(value) : "");
  holder.append(details);
  return frame => {
    value = field.at(frame);
    map.paint(value && field.rank === 1 ? { ...value, rows: 1, columns: value.length } : value);
    if (value) map.style.width = `${Math.min(Math.max(30 * map.width / map.height, 12), 120)}px`;
    const shape = value && (field.rank === 1 ? `${value.length} values` : `${value.rows} × ${value.columns}`);
    size.textContent = value ? `${shape}, norm ${numberText(Math.sqrt(energy(value)), 3)}` : "none at this step";
    details.ontoggle();
  };
}

function equationView(field) {
  const formula = box("kbf-equation", field.latex ?? ""), holder = box("kbf-value");
  if (field.latex && window.katex) katex.render(field.latex, formula, { throwOnError: false, strict: false });
  const heading = box("kbf-field-name", element("b", {}, field.name), element("span", {}, field.number ?? ""));
  const root = box(`kbf-field${field.rank === 0 ? " kbf-scalar" : ""}`, heading, formula, holder);
  root.dataset.field = field.name;
  const folds = field.longest > (field.rank === 2 && field.isComplex ? 9 : mostUnfolded);
  return { root, show: folds ? foldedValue(field, holder) : frame => holder.replaceChildren(numbersOf(field.at(frame))) };
}

const equationViews = run => [...run.fields.values()].filter(field => field.isRecorded).map(equationView);
