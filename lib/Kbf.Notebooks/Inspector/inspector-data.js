// Unpacks what PackedField.cs wrote. A frame is the index of a step among those kept.

async function inflate(base64) {
  if (!base64) return new Int32Array(0);
  const bytes = Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const n = planes.length / 4;
  return new Int32Array(n).map((_, i) => planes[i] | planes[n + i] << 8 | planes[2 * n + i] << 16 | planes[3 * n + i] << 24);
}

function numberOf(word) {
  const digits = word & 0x1ffff, sign = word & 0x20000 ? -1 : 1, power = (word >> 18) - 404;
  if (word === 0) return 0;
  if (word >> 18 === 1023) return digits ? sign * Infinity : NaN;
  return sign * (Math.abs(power) > 290 ? Math.min(Number(`${digits}e${power}`), Number.MAX_VALUE) : digits * 10 ** power);
}

function valueAt(field, words, start, rows, signedColumns) {
  if (rows < 0) return null;
  const columns = Math.abs(signedColumns), length = rows * columns;
  const re = new Float64Array(length), im = new Float64Array(length), read = i => numberOf(words[start + i]);
  for (let i = 0; i < length; i++) {
    const row = Math.floor(i / columns), column = i % columns, mirror = column * columns + row;
    if (signedColumns < 0) {
      re[i] = read(row >= column ? i : mirror);
      im[i] = row === column ? 0 : row < column ? read(i) : -read(mirror);
    } else if (field.isComplex) {
      re[i] = read(2 * i);
      im[i] = read(2 * i + 1);
    } else {
      re[i] = field.kind === "integer" ? words[start + i] : read(i);
    }
  }
  return { rows, columns, length, re, im, field };
}

async function unpack(run) {
  const words = await inflate(run.data), n = run.frameCount;
  const fields = new Map();
  let next = n + 2 * n * run.fields.length;
  run.fields.forEach((field, f) => {
    const sizes = words.subarray(n + 2 * n * f), starts = new Int32Array(n);
    let longest = 0;
    for (let frame = 0; frame < n; frame++) {
      const length = Math.max(sizes[2 * frame], 0) * Math.abs(sizes[2 * frame + 1]);
      starts[frame] = next;
      next += field.isComplex && sizes[2 * frame + 1] > 0 ? 2 * length : length;
      longest = Math.max(longest, length);
    }
    fields.set(field.name,
      { ...field, longest, at: frame => valueAt(field, words, starts[frame], sizes[2 * frame], sizes[2 * frame + 1]) });
  });
  const steps = words.subarray(0, n);
  return {
    ...run, steps, fields,
    has: name => fields.has(name),
    at: (name, frame) => fields.get(name)?.at(frame) ?? null,
    // One number per frame, NaN where the field has no value.
    series: (name, pick) => Float64Array.from(steps, (_, frame) => {
      const value = fields.get(name).at(frame);
      return value ? pick(value) ?? NaN : NaN;
    }),
    nearestFrame: step => steps.reduce((best, other, frame) => Math.abs(other - step) < Math.abs(steps[best] - step) ? frame : best, 0),
  };
}

const magnitude = (value, i) => Math.hypot(value.re[i], value.im[i]);
const energy = value => value.re.reduce((sum, re, i) => sum + re * re + value.im[i] ** 2, 0);
const indices = count => Array.from({ length: count }, (_, i) => i);
const countText = count => count.toLocaleString("en-US");

// The same text as NumberText.cs gives.
function numberText(x, digits = 5) {
  if (x === 0 || !Number.isFinite(x)) return String(x);
  const [mantissa, exponent] = x.toExponential(digits - 1).split("e").map(Number);
  return exponent >= 5 || exponent < -4 ? `${mantissa}e${exponent}` : String(Number(x.toPrecision(digits)));
}

function elementText(value, i) {
  const re = value.re[i], im = value.im[i], { kind, isComplex } = value.field;
  if (kind === "flag") return re ? "true" : "false";
  if (kind === "integer") return String(re);
  if (kind === "degrees") return `${numberText(re)}°`;
  return isComplex ? `${numberText(re)} ${im < 0 ? "-" : "+"} ${numberText(Math.abs(im))}j` : numberText(re);
}
