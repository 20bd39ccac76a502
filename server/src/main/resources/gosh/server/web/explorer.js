// The screen of one embedding. It shows whatever the address says, and writes its changes there.
// All that it shows is of one revision: an answer from another has the whole screen loaded again.

import { bytesOf, call, poll, SILENCE } from "./api.js";
import { Camera } from "./camera.js";
import { colouringOf } from "./colours.js";
import { copyButton, zoomButtons } from "./controls.js";
import { details, introduction } from "./details.js";
import { element, header } from "./dom.js";
import { drawMarks } from "./marks.js";
import { Scatter } from "./scatter.js";
import { searchBox } from "./search.js";
import { amendView, currentView, linkWith } from "./view.js";

const REACH_PIXELS = 12;
const REST_MILLIS = 150;
const RETRY_MILLIS = 1500;

/** @typedef {{vertices: number, laidOut: boolean, places: string, revision: string, frame: string, labels: string,
 *   colours: import("./colours.js").Values, chosen?: any, colourings: {key: string, title: string}[]}} MapAnswer */

export class Explorer {
  #points = element("canvas");
  #marks = element("canvas", { tabindex: "0", role: "img", "aria-label": "The map" });
  #notice = element("div", { class: "floating notice" }, "Loading the map…");
  #legend = element("div", { class: "floating legend" });
  #tip = element("div", { class: "floating tip" });
  #map = element(
    "div",
    { class: "map" },
    this.#points,
    this.#marks,
    this.#notice,
    this.#legend,
    this.#tip,
  );
  #colour = element("select", { "aria-label": "Colour by" });
  #panel = element("aside", { "aria-live": "polite" });
  #resizes = new ResizeObserver(() => this.#resize());
  #fail;
  #restart;
  /** @type {{scatter: Scatter, camera: Camera, map: MapAnswer, points: number} | null} */
  #loaded = null;
  /** @type {Promise<void> | null} */
  #loading = null;
  /** @type {import("./marks.js").Vertex | null} */
  #vertex = null;
  #timers = { frame: 0, address: 0, tip: 0, retry: 0 };
  #closed = false;

  /** @param {string} name @param {(error: Error) => void} fail @param {() => void} restart */
  constructor(name, fail, restart) {
    this.name = name;
    /** @param {Error} error */
    this.#fail = (error) => this.#closed || fail(error);
    this.#restart = restart;
    const search = searchBox(async (text) => (await this.#call("search", { text })).found);
    const top = header(element("h1", {}, name), search, this.#colour, copyButton());
    this.root = element("div", { class: "explorer" }, top, this.#map, this.#panel);
    this.#colour.addEventListener("change", () => {
      location.hash = linkWith({ colour: this.#colour.value, as: null });
    });
    poll(
      "revision",
      { embedding: name },
      () => !this.#closed,
      (answer) => this.#heard(answer),
    ).catch(this.#fail);
  }

  /** Brings the screen in line with the address. */
  follow() {
    const approach = !this.#moveToAddress();
    Promise.all([this.#paint(), this.#choose(approach)]).catch(this.#fail);
  }

  close() {
    this.#closed = true;
    this.#resizes.disconnect();
    cancelAnimationFrame(this.#timers.frame);
    for (const timer of [this.#timers.address, this.#timers.tip, this.#timers.retry]) {
      clearTimeout(timer);
    }
    this.#loaded?.scatter.close();
    this.#loaded = null;
  }

  /** @param {string} name @param {Record<string, string>} parameters */
  #call(name, parameters) {
    return call(name, { embedding: this.name, ...parameters });
  }

  /** Returns whether an answer belongs to what is on the screen, and otherwise loads that again.
   * @param {{revision: string}} answer */
  async #isCurrent(answer) {
    if (answer.revision === this.#loaded?.map.revision) {
      return true;
    }
    this.#loading ??= this.#load().finally(() => {
      this.#loading = null;
    });
    await this.#loading;
    return false;
  }

  /** @param {{revision: string} | null} answer */
  async #heard(answer) {
    if (answer === null) {
      this.#notice.replaceChildren(SILENCE);
    } else {
      await this.#isCurrent(answer);
      this.#showNotice();
    }
  }

  async #load() {
    const [id, by] = [currentView().get("vertex"), currentView().get("colour")];
    /** @type {MapAnswer} */
    const map = await this.#call("map", { by: by ?? "", ...(id === null ? {} : { id }) });
    if (this.#closed) {
      return;
    }
    if (this.#loaded && map.frame !== this.#loaded.map.frame) {
      this.#restart();
      return;
    }
    const places = new Float32Array(bytesOf(map.places));
    const first = this.#loaded === null;
    const { scatter, camera } = this.#loaded ?? this.#furnish(places);
    this.#loaded = { scatter, camera, map, points: places.length / 2 };
    scatter.place(places);
    this.#colour.replaceChildren(
      ...map.colourings.map(({ key, title }) => element("option", { value: key }, title)),
    );
    this.#showColours();
    if (first) {
      this.#resize();
      camera.showAll();
    }
    this.#showVertex(map.chosen, first && !this.#moveToAddress());
    if (id !== currentView().get("vertex") || by !== currentView().get("colour")) {
      this.follow();
    }
  }

  /** @param {Float32Array} places */
  #furnish(places) {
    const camera = new Camera(places, () => this.#moved());
    this.#map.append(zoomButtons(camera));
    camera.listen(this.#marks, (left, top) => this.#click(left, top).catch(this.#fail));
    this.#marks.addEventListener("pointermove", (event) => this.#hover(event));
    this.#marks.addEventListener("pointerleave", () => this.#hover(null));
    this.#resizes.observe(this.#map);
    return { scatter: new Scatter(this.#points), camera };
  }

  /** Returns whether the address names a place on this map. */
  #moveToAddress() {
    clearTimeout(this.#timers.address);
    const [x, y, span, frame = this.#loaded?.map.frame] = (currentView().get("at") ?? "").split(
      ",",
    );
    const placed =
      frame === this.#loaded?.map.frame && [x, y, span].map(Number).every(Number.isFinite);
    if (placed) {
      this.#loaded?.camera.moveTo(Number(x), Number(y), Number(span));
    }
    return placed;
  }

  #showNotice() {
    const map = this.#loaded?.map;
    const notices = [
      map?.laidOut === false &&
        `This is a rough projection. For the real map, call explore() in Python, or run gosh layout ${this.name}.`,
      (currentView().get("labels") ?? map?.labels) !== map?.labels &&
        "The labels have been replaced since this link was made.",
    ];
    this.#notice.textContent = notices.filter(Boolean).join(" ");
  }

  async #paint() {
    const map = this.#loaded?.map;
    const by =
      map?.colourings.find(({ key }) => key === currentView().get("colour"))?.key ??
      map?.colourings[0].key;
    if (map && by && by !== map.colours.by) {
      this.#colour.value = by;
      const colours = await this.#call("colours", { by });
      if ((await this.#isCurrent(colours)) && this.#colour.value === by) {
        map.colours = colours;
      }
    }
    this.#showColours();
  }

  #showColours() {
    if (this.#loaded) {
      const { colours, legend } = colouringOf(this.#loaded.map.colours, currentView().get("as"));
      this.#colour.value = this.#loaded.map.colours.by;
      this.#loaded.scatter.paint(colours);
      this.#legend.replaceChildren(...legend);
      this.#redraw();
    }
  }

  /** @param {boolean} approach whether to move the map to the vertex */
  async #choose(approach) {
    const id = currentView().get("vertex");
    const answer = id === null || !this.#loaded ? null : await this.#call("vertex", { id });
    if (
      (answer === null || (await this.#isCurrent(answer))) &&
      id === currentView().get("vertex")
    ) {
      this.#showVertex(answer, approach);
    }
  }

  /** @param {any} answer a vertex, why it is missing, or nothing @param {boolean} approach */
  #showVertex(answer, approach) {
    clearTimeout(this.#timers.retry);
    if (!this.#loaded) {
      return;
    }
    if (answer?.id !== this.#vertex?.id) {
      this.#panel.scrollTop = 0;
    }
    this.#vertex = answer?.id === undefined ? null : answer;
    if (this.#vertex) {
      /** @param {string} target */
      const explain = async (target) =>
        (await this.#call("reasons", { id: answer.id, target })).reasons;
      this.#panel.replaceChildren(...details(answer, explain));
      if (approach) {
        this.#loaded.camera.showAround([
          answer,
          ...answer.neighbours,
          ...(answer.recommendations ?? []),
        ]);
      }
      if (answer.edges && !answer.recommendations) {
        this.#timers.retry = setTimeout(() => this.#choose(false).catch(this.#fail), RETRY_MILLIS);
      }
    } else {
      const remark = answer ? [element("p", { class: "bad", role: "alert" }, answer.missing)] : [];
      this.#panel.replaceChildren(
        ...introduction(this.#loaded.map.vertices, this.#loaded.points),
        ...remark,
      );
    }
    this.#redraw();
  }

  /** An edit may have renumbered the points, so the answer counts only if it lies at that place.
   * @param {number} left @param {number} top @returns {Promise<import("./marks.js").Placed | null>} */
  async #vertexAt(left, top) {
    if (!this.#loaded) {
      return null;
    }
    const { scatter, camera, map } = this.#loaded;
    const point = scatter.pointAt(camera.fromPixels(left, top), REACH_PIXELS / camera.scale);
    const found =
      point < 0 ? null : await this.#call("point", { point: `${point}` }).catch(() => null);
    return found && (found.revision === map.revision || scatter.isAt(point, found)) ? found : null;
  }

  /** @param {number} left @param {number} top */
  async #click(left, top) {
    location.hash = linkWith({
      vertex: (await this.#vertexAt(left, top))?.id ?? null,
      at: this.#whereabouts(),
    });
  }

  /** @param {PointerEvent | null} event */
  #hover(event) {
    clearTimeout(this.#timers.tip);
    this.#timers.tip = 0;
    this.#tip.replaceChildren();
    if (event?.buttons === 0) {
      const { offsetX: left, offsetY: top } = event;
      const timer = setTimeout(async () => {
        const found = await this.#vertexAt(left, top);
        if (found && timer === this.#timers.tip) {
          Object.assign(this.#tip.style, { left: `${left + 12}px`, top: `${top + 12}px` });
          this.#tip.replaceChildren(found.title);
        }
      }, REST_MILLIS / 3);
      this.#timers.tip = timer;
    }
  }

  #resize() {
    const { clientWidth: width, clientHeight: height } = this.#map;
    if (this.#loaded && width > 0 && height > 0) {
      Object.assign(this.#loaded.camera, { width, height });
      this.#loaded.scatter.resize(width, height);
      Object.assign(this.#marks, {
        width: width * devicePixelRatio,
        height: height * devicePixelRatio,
      });
      this.#redraw();
    }
  }

  #moved() {
    this.#redraw();
    clearTimeout(this.#timers.address);
    this.#timers.address = setTimeout(() => amendView({ at: this.#whereabouts() }), REST_MILLIS);
  }

  #whereabouts() {
    const camera = this.#loaded?.camera;
    return camera
      ? [
          ...[camera.x, camera.y, camera.span].map((value) => Number(value.toPrecision(6))),
          this.#loaded?.map.frame,
        ].join()
      : null;
  }

  #redraw() {
    cancelAnimationFrame(this.#timers.frame);
    this.#timers.frame = requestAnimationFrame(() => {
      if (this.#loaded) {
        this.#loaded.scatter.draw(this.#loaded.camera, this.#vertex !== null);
        drawMarks(this.#marks, this.#loaded.camera, this.#vertex);
      }
    });
  }
}
