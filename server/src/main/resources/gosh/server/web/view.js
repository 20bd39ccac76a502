// A view is what follows the # of the address: embedding, vertex, colour, as, labels, and at, which
// ends with the frame that it is a place in. It is its own link.

export function currentView() {
  return new URLSearchParams(location.hash.slice(1));
}

/** Returns the link to this view with some changes, where null removes a part.
 * @param {Record<string, string | null>} changes */
export function linkWith(changes) {
  const view = currentView();
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) {
      view.delete(name);
    } else {
      view.set(name, value);
    }
  }
  return `#${view}`;
}

/** Changes the view without a step in the browser's history.
 * @param {Record<string, string | null>} changes */
export function amendView(changes) {
  history.replaceState(null, "", linkWith(changes));
}

/** Returns the link that chooses a vertex and moves the map to it.
 * @param {string} id */
export function linkTo(id) {
  return linkWith({ vertex: id, at: null });
}
