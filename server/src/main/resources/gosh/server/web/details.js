// The panel beside the map.

import { count, dot, element, rounded, shown } from "./dom.js";
import { linkTo, linkWith } from "./view.js";

/** @typedef {import("./marks.js").Placed} Placed */

/** @param {number} vertices @param {number} points */
export function introduction(vertices, points) {
  const thinned = `The map shows ${count(points)} of them. Search finds any.`;
  return [
    element("h2", {}, `${count(vertices)} ${vertices === 1 ? "vertex" : "vertices"}`),
    element(
      "p",
      { class: "faint" },
      points < vertices ? thinned : "Similar vertices lie close together.",
    ),
    element(
      "p",
      { class: "faint" },
      "Drag to pan, and scroll to zoom. Click a point or search for an id to choose a vertex.",
    ),
  ];
}

/** @param {import("./marks.js").Vertex} vertex @param {(target: string) => Promise<Placed[]>} explain */
export function details(vertex, explain) {
  const { id, title, label, attributes, degree, directed, edges, neighbours, recommendations } =
    vertex;
  const close = element(
    "a",
    { class: "close", href: linkWith({ vertex: null }), "aria-label": "Close" },
    "×",
  );
  const links = `${count(degree ?? 0)} ${directed ? "outgoing " : ""}${degree === 1 ? "edge" : "edges"}`;
  const facts = [title !== id && id, label && `label ${shown(label)}`, edges && links]
    .filter(Boolean)
    .join(" · ");
  /** @type {HTMLElement[]} */
  const parts = [close, element("h2", {}, title), element("p", { class: "faint" }, facts)];
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== title) {
      parts.push(element("p", {}, element("span", { class: "faint" }, `${name} `), shown(value)));
    }
  }
  parts.push(list("Nearest neighbours", "var(--near)", neighbours));
  if (edges) {
    const heading = edges.length < (degree ?? 0) ? `The first ${edges.length} edges` : "Edges";
    parts.push(
      list("Recommendations", "var(--recommended)", recommendations, (placed) =>
        why(placed.id, explain),
      ),
      list(heading, "var(--ink)", edges),
    );
  }
  return parts;
}

/** @param {string} title @param {string} colour @param {Placed[] | undefined} items none while they are awaited
 * @param {(item: Placed) => HTMLElement | null} remark */
function list(title, colour, items, remark = history) {
  const content = items?.length
    ? element("ol", {}, ...items.map((placed) => item(placed, remark(placed))))
    : element("p", { class: "faint" }, items ? "None." : "The link model is not ready yet.");
  return element(
    "section",
    { "aria-label": title },
    element("h3", {}, dot(colour), title),
    content,
  );
}

/** Tells an edge's relations, how often it occurred, and when last.
 * @param {Placed} edge */
function history({ relations = {}, events = 0, time }) {
  const when = time?.replace(/T00:00:00Z$/, "").replace("T", " ");
  const facts = [...Object.keys(relations), events > 1 && `${count(events)} times`, when];
  return events ? element("small", { class: "faint" }, facts.filter(Boolean).join(" · ")) : null;
}

/** @param {string} target @param {(target: string) => Promise<Placed[]>} explain */
function why(target, explain) {
  const button = element("button", {}, "why?");
  const remark = element("small", { class: "faint" }, button);
  button.addEventListener("click", async () => {
    remark.textContent = await explain(target).then(
      (reasons) =>
        reasons.length
          ? `because of ${reasons.map((reason) => reason.title).join(", ")}`
          : "no single edge is the reason",
      (error) => error.message,
    );
  });
  return remark;
}

/** @param {Placed} placed @param {HTMLElement | null} remark */
function item({ id, title, score }, remark) {
  const figure =
    score === undefined
      ? null
      : element(
          "span",
          { class: "faint" },
          Math.abs(score) < 1 ? score.toFixed(3) : rounded(score),
        );
  return element("li", {}, element("a", { href: linkTo(id), title: id }, title), figure, remark);
}
