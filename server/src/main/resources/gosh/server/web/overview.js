// The server's embeddings, graphs and jobs, kept up to date.

import { poll, SILENCE } from "./api.js";
import { count, element, header } from "./dom.js";

/**
 * @typedef {import("./dom.js").Child} Child
 * @typedef {{name: string, version: number, vertices: number, dimension: number, graph: string, laidOut: boolean}} Embedding
 * @typedef {{name: string, vertices: number, edges: number, directed: boolean, weighted: boolean, twoSided: boolean}} Graph
 * @typedef {{name: string, kind: string, target: string, state: string, stage: string, fraction: number, error: string}} Job
 * @typedef {{embeddings: Embedding[], graphs: Graph[], jobs: Job[], embeddingCount: number, graphCount: number}} Listing
 */

const NUMBERS = ["Version", "Vertices", "Dimension", "Edges"];

export class Overview {
  #silence = element("p", { class: "bad", role: "status" });
  #parts = element("div");
  root = element(
    "div",
    {},
    header(),
    element("main", { class: "sheet" }, this.#silence, this.#parts),
  );
  #closed = false;

  /** @param {(error: Error) => void} fail */
  constructor(fail) {
    poll(
      "overview",
      {},
      () => !this.#closed,
      (listing) => this.#show(listing),
    ).catch((error) => this.#closed || fail(error));
  }

  close() {
    this.#closed = true;
  }

  /** Only parts that differ are replaced, so that focus and clicks elsewhere are not lost.
   * @param {Listing | null} listing */
  #show(listing) {
    this.#silence.textContent = listing ? "" : SILENCE;
    for (const [i, part] of (listing ? sections(listing) : []).entries()) {
      const old = this.#parts.children[i];
      if (!old) {
        this.#parts.append(part);
      } else if (!old.isEqualNode(part)) {
        old.replaceWith(part);
      }
    }
  }
}

/** @param {Listing} listing */
function sections({ embeddings, graphs, jobs, embeddingCount, graphCount }) {
  return [
    heading("Embeddings", embeddings.length, embeddingCount),
    table(
      ["Name", "Vertices", "Dimension", "Version", "Graph", "Map"],
      embeddings.map(embeddingRow),
      ["No embeddings yet. Make one with ", element("code", {}, "gosh train GRAPH")],
    ),
    heading("Graphs", graphs.length, graphCount),
    table(["Name", "Vertices", "Edges", "Kind"], graphs.map(graphRow), [
      "No graphs yet. Store one with ",
      element("code", {}, "gosh upload NAME FILE"),
    ]),
    element("h2", {}, "Latest jobs"),
    table(["Job", "Work", "State"], jobs.map(jobRow), ["No jobs yet."]),
  ];
}

/** @param {string} title @param {number} listed @param {number} all */
function heading(title, listed, all) {
  return element(
    "h2",
    {},
    listed < all ? `${title}: the first ${count(listed)} of ${count(all)}` : title,
  );
}

/** @param {string[]} titles @param {Child[][]} rows @param {Child[]} whenEmpty */
function table(titles, rows, whenEmpty) {
  if (rows.length === 0) {
    return element("div", { class: "card" }, element("p", {}, ...whenEmpty));
  }
  /** @param {"th" | "td"} tag @param {Child[]} cells */
  const line = (tag, cells) =>
    element(
      "tr",
      {},
      ...cells.map((cell, i) =>
        element(tag, { class: NUMBERS.includes(titles[i]) ? "number" : "" }, cell),
      ),
    );
  return element(
    "div",
    { class: "card" },
    element("table", {}, line("th", titles), ...rows.map((row) => line("td", row))),
  );
}

/** @param {Embedding} embedding */
function embeddingRow({ name, vertices, dimension, version, graph, laidOut }) {
  const link = element("a", { href: `#${new URLSearchParams({ embedding: name })}` }, name);
  return [
    link,
    count(vertices),
    count(dimension),
    count(version),
    graph || "imported",
    laidOut ? "laid out" : "rough",
  ];
}

/** @param {Graph} graph */
function graphRow({ name, vertices, edges, directed, weighted, twoSided }) {
  const kind = [
    directed ? "directed" : "undirected",
    weighted && "weighted",
    twoSided && "two-sided",
  ];
  return [name, count(vertices), count(edges), kind.filter(Boolean).join(", ")];
}

/** @param {Job} job */
function jobRow({ name, kind, target, state, stage, fraction, error }) {
  const progress =
    state === "running"
      ? element(
          "span",
          {},
          element("progress", { value: `${fraction}` }),
          `${Math.round(100 * fraction)}%, ${stage}`,
        )
      : element(
          "span",
          { class: state === "failed" ? "bad" : "" },
          state === "failed" ? `failed: ${error}` : state,
        );
  return [name, `${kind} ${target}`, progress];
}
