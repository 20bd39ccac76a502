// The buttons around the map.

import { hasToken } from "./api.js";
import { element } from "./dom.js";

const SHOWN_MILLIS = 3000;

/** @param {import("./camera.js").Camera} camera */
export function zoomButtons(camera) {
  /** @param {string} sign @param {string} title @param {() => void} action */
  const button = (sign, title, action) =>
    Object.assign(element("button", { title, "aria-label": title }, sign), { onclick: action });
  return element(
    "div",
    { class: "zoom" },
    button("+", "Zoom in", () => camera.zoomBy(2)),
    button("−", "Zoom out", () => camera.zoomBy(0.5)),
    button("⌂", "Show all", () => camera.showAll()),
  );
}

export function copyButton() {
  const button = element("button", {}, "Copy link");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(location.href);
      button.textContent = hasToken() ? "Copied, without the token" : "Copied";
      setTimeout(() => button.replaceChildren("Copy link"), SHOWN_MILLIS);
    } catch {
      prompt("The link to this view", location.href);
    }
  });
  return button;
}
