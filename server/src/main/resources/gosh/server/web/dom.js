// Builds the page's elements. Text only ever becomes a text node, so an id cannot be markup.

/** @typedef {Node | string | null} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, value);
  }
  made.append(...children.filter((child) => child !== null));
  return made;
}

/** @param {Child[]} children */
export function header(...children) {
  const logo = element("img", { src: "icon.svg", alt: "", width: "22", height: "22" });
  return element(
    "header",
    {},
    element("a", { class: "brand", href: "#" }, logo, "Gosh"),
    ...children,
  );
}

/** @param {string} colour */
export function dot(colour) {
  const made = element("span", { class: "dot" });
  made.style.background = colour;
  return made;
}

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en");
}

/** @param {number} value */
export function rounded(value) {
  const whole = Math.max(1, Math.floor(Math.log10(Math.abs(value))) + 1);
  return value.toLocaleString("en", {
    maximumSignificantDigits: Math.min(21, Math.max(4, whole + 1)),
    useGrouping: whole > 4,
  });
}

/** Shows a value, which may be a number in text or a list.
 * @param {unknown} value @returns {string} */
export function shown(value) {
  if (Array.isArray(value)) {
    return value.map(shown).join(", ");
  }
  return /^-?\d+\.\d{5,}$/.test(`${value}`) ? rounded(Number(value)) : `${value}`;
}
