// The box that finds a vertex by a part of its id or title.

import { element } from "./dom.js";
import { linkTo } from "./view.js";

const PAUSE_MILLIS = 120;

/** @param {(text: string) => Promise<{id: string, title: string}[]>} find */
export function searchBox(find) {
  const input = element("input", {
    type: "search",
    placeholder: "Search ids",
    "aria-label": "Search ids",
    autocomplete: "off",
  });
  const matches = element("div", { class: "matches" });
  const box = element("div", { class: "search" }, input, matches);
  let pause = 0;

  async function search() {
    clearTimeout(pause);
    const text = input.value;
    const links = await (text.trim() ? find(text) : Promise.resolve(null)).then(
      (found) =>
        found?.length === 0
          ? [element("span", { class: "faint" }, "No such id")]
          : (found ?? []).map(({ id, title }) =>
              element("a", { href: linkTo(id), title: id }, title),
            ),
      (error) => [element("span", { class: "bad" }, error.message)],
    );
    if (text === input.value) {
      matches.replaceChildren(...links);
    }
  }

  input.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(search, PAUSE_MILLIS);
  });
  box.addEventListener("keydown", async (event) => {
    if (event.key === "Enter" && event.target === input) {
      await search();
      matches.querySelector("a")?.click();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const stops = [input, ...matches.querySelectorAll("a")];
      const at = stops.findIndex((stop) => stop.matches(":focus"));
      stops[at + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    } else if (event.key === "Escape") {
      matches.replaceChildren();
    }
  });
  // The list goes only after the link has been followed.
  matches.addEventListener("click", () => setTimeout(() => matches.replaceChildren()));
  box.addEventListener("focusout", (event) => {
    if (
      !box.contains(/** @type {Node | null} */ (event.relatedTarget)) &&
      !matches.matches(":hover")
    ) {
      matches.replaceChildren();
    }
  });
  return box;
}
