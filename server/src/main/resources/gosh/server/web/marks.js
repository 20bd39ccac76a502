// Draws a chosen vertex above the points, with its edges, neighbours and recommendations.

/**
 * @typedef {{id: string, title: string, x: number, y: number, score?: number, events?: number, time?: string,
 *   relations?: object}} Placed
 * @typedef {Placed & {label: string | null, attributes: object, neighbours: Placed[], degree?: number, directed?: boolean,
 *   edges?: Placed[], recommendations?: Placed[]}} Vertex
 */

const LONGEST_NAME = 28;

/** @param {HTMLCanvasElement} canvas @param {import("./camera.js").Camera} camera @param {Vertex | null} vertex */
export function drawMarks(canvas, camera, vertex) {
  const pen = canvas.getContext("2d");
  pen?.reset();
  if (!pen || !vertex) {
    return;
  }
  pen.scale(devicePixelRatio, devicePixelRatio);
  const { color: ink, backgroundColor: ground } = getComputedStyle(document.body);
  /** @param {string} name */
  const colourOf = (name) => getComputedStyle(canvas).getPropertyValue(name);
  /** @param {Placed} place */
  const at = (place) => /** @type {[number, number]} */ (camera.toPixels(place.x, place.y));
  /** @param {Placed} place @param {number} radius @param {string} fill */
  const disc = (place, radius, fill) => {
    pen.beginPath();
    pen.arc(...at(place), radius, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: fill, strokeStyle: ground, lineWidth: 2 });
    pen.stroke();
    pen.fill();
  };

  Object.assign(pen, { strokeStyle: ink, globalAlpha: 0.3 });
  for (const edge of vertex.edges ?? []) {
    pen.moveTo(...at(vertex));
    pen.lineTo(...at(edge));
  }
  pen.stroke();
  pen.globalAlpha = 1;
  const recommended = vertex.recommendations ?? [];
  for (const edge of vertex.edges ?? []) disc(edge, 2.5, ink);
  for (const each of recommended) disc(each, 6, colourOf("--recommended"));
  for (const each of vertex.neighbours) disc(each, 4, colourOf("--near"));
  disc(vertex, 7.5, ink);

  // The names that matter most come first, and one that would cover another is left out.
  /** @type {DOMRect[]} */
  const taken = [];
  const named = new Map(
    [vertex, ...recommended, ...vertex.neighbours].map((each) => [each.title, each]),
  );
  Object.assign(pen, { fillStyle: ink, lineWidth: 3, lineJoin: "round", textBaseline: "middle" });
  for (const [title, place] of named) {
    const text = title.length > LONGEST_NAME ? `${title.slice(0, LONGEST_NAME)}…` : title;
    pen.font = `${title === vertex.title ? "700 14px" : "12px"} system-ui, sans-serif`;
    const [x, y] = at(place);
    const box = new DOMRect(x - 8, y - 8, pen.measureText(text).width + 20, 16);
    if (!taken.some((other) => overlap(box, other))) {
      taken.push(box);
      pen.strokeText(text, x + 10, y);
      pen.fillText(text, x + 10, y);
    }
  }
}

/** @param {DOMRect} a @param {DOMRect} b */
function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}
