// Turns a number for each point into its colour, and makes the legend.

import { bytesOf } from "./api.js";
import { count, dot, element, rounded } from "./dom.js";
import { linkWith } from "./view.js";

/** @typedef {{colours: Uint8Array, legend: HTMLElement[]}} Colouring */
/** @typedef {{by: string, kind: string, names: string[], values: string}} Values */

const PALETTE = [
  0x3d7fe0, 0xf08a24, 0x2aa876, 0xd9474f, 0x9468d4, 0x1fb3c7, 0xd6b11c, 0xe377c2, 0x96664f,
  0x86b62e, 0x4a52a8, 0xf2a58e,
];
const RAMP = [0x4b3f9e, 0x2f7fb8, 0x25ab8c, 0x9ccb3b, 0xf5a623];
const NONE = 0xc3c8d0;
const REST = 0x7d838d;
const MOST_CLASSES = 48;
const NAMED_CLUSTERS = 12;

/** @param {Values} answer @param {string | null} as "classes" or "numbers", if the user has said
 * @returns {Colouring} */
export function colouringOf({ kind, names, values }, as) {
  const codes = new Int32Array(bytesOf(values));
  if (kind === "none") {
    return { colours: paint(codes.length, () => PALETTE[0]), legend: [] };
  }
  if (kind === "quantity") {
    return scale(Float64Array.from(codes), rounded);
  }
  const dated = names.every((name) => /^\d{4}-\d\d-\d\d/.test(name));
  const numbers = names.map((name) =>
    dated ? Date.parse(`${name.slice(0, 10)}T00:00Z`) : numberOf(name),
  );
  if (names.length === 0 || numbers.some(Number.isNaN)) {
    return classes(codes, kind === "clusters" ? null : names);
  }
  const measured =
    kind === "numbers" || dated || names.length > MOST_CLASSES || !numbers.every(Number.isInteger);
  const scaled = as === null ? measured : as === "numbers";
  const colouring = scaled
    ? scale(
        Float64Array.from(codes, (code) => numbers[code] ?? Number.NaN),
        dated ? (time) => new Date(time).toISOString().slice(0, 10) : rounded,
      )
    : classes(codes, names);
  const other = scaled ? "classes" : "numbers";
  colouring.legend.push(element("a", { href: linkWith({ as: other }) }, `Show as ${other}`));
  return colouring;
}

/** @param {string} name */
function numberOf(name) {
  return name.trim() ? Number(name.replace(/inf$/i, "Infinity")) : Number.NaN;
}

/** Clusters have no names, and are too many for a colour each, so theirs repeat.
 * @param {Int32Array} codes @param {string[] | null} names @returns {Colouring} */
function classes(codes, names) {
  /** @type {Map<number, number>} */
  const sizes = new Map();
  for (const code of codes) {
    sizes.set(code, (sizes.get(code) ?? 0) + 1);
  }
  const largest = [...sizes].filter(([code]) => code >= 0).sort((a, b) => b[1] - a[1]);
  const coloured = names === null ? largest : largest.slice(0, MOST_CLASSES);
  const colourOf = new Map(coloured.map(([code], rank) => [code, shade(rank % MOST_CLASSES)]));
  const legend =
    names === null
      ? largest
          .slice(0, NAMED_CLUSTERS)
          .map(([, size], rank) => entry(shade(rank), `cluster of ${count(size)}`))
      : [...colourOf]
          .sort(([a], [b]) => names[a].localeCompare(names[b], "en", { numeric: true }))
          .map(([code, colour]) => entry(colour, names[code]));
  if (coloured.length < largest.length) {
    legend.push(entry(REST, `${count(largest.length - coloured.length)} smaller classes`));
  }
  if (sizes.has(-1)) {
    legend.push(entry(NONE, "none"));
  }
  return {
    colours: paint(
      codes.length,
      (point) => colourOf.get(codes[point]) ?? (codes[point] < 0 ? NONE : REST),
    ),
    legend,
  };
}

/** The palette, and then darker and lighter shades of it.
 * @param {number} rank */
function shade(rank) {
  const [towards, share] = [
    [0, 0],
    [0, 0.4],
    [0xffffff, 0.45],
    [0, 0.65],
  ][Math.floor(rank / PALETTE.length)];
  return mix(PALETTE[rank % PALETTE.length], towards, share);
}

/** Colours by rank, so that skewed numbers and infinities use the whole ramp.
 * @param {Float64Array} values NaN for none @param {(value: number) => string} text @returns {Colouring} */
function scale(values, text) {
  const known = values.filter((value) => !Number.isNaN(value)).sort();
  const last = known.length - 1;
  /** @type {Map<number, number>} */
  const shares = new Map();
  for (let from = 0, to = 0; from <= last; from = ++to) {
    while (known[to + 1] === known[from]) {
      to++;
    }
    shares.set(known[from], (from + to) / 2 / Math.max(last, 1));
  }
  const steps = new Set([0, 0.25, 0.5, 0.75, 1].map((share) => known[Math.round(share * last)]));
  const legend =
    last < 0 ? [] : [...steps].map((value) => entry(along(shares.get(value) ?? 0), text(value)));
  if (known.length < values.length) {
    legend.push(entry(NONE, "none"));
  }
  return {
    colours: paint(values.length, (point) =>
      shares.has(values[point]) ? along(shares.get(values[point]) ?? 0) : NONE,
    ),
    legend,
  };
}

/** @param {number} share from 0 to 1 */
function along(share) {
  const place = share * (RAMP.length - 1);
  const step = Math.min(Math.floor(place), RAMP.length - 2);
  return mix(RAMP[step], RAMP[step + 1], place - step);
}

/** @param {number} first @param {number} second @param {number} share of the second */
function mix(first, second, share) {
  let colour = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const from = (first >> shift) & 255;
    colour |= (from + share * (((second >> shift) & 255) - from)) << shift;
  }
  return colour;
}

/** @param {number} points @param {(point: number) => number} colourOf */
function paint(points, colourOf) {
  const colours = new Uint8Array(3 * points);
  for (let point = 0; point < points; point++) {
    const colour = colourOf(point);
    colours[3 * point] = colour >> 16;
    colours[3 * point + 1] = colour >> 8;
    colours[3 * point + 2] = colour;
  }
  return colours;
}

/** @param {number} colour @param {string} name */
function entry(colour, name) {
  return element("div", {}, dot(css(colour)), name);
}

/** @param {number} colour */
function css(colour) {
  return `#${colour.toString(16).padStart(6, "0")}`;
}
