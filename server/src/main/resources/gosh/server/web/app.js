// Shows the screen that the address names, or asks for a token.

import { hasToken, Refusal, useToken } from "./api.js";
import { element, header } from "./dom.js";
import { Explorer } from "./explorer.js";
import { Overview } from "./overview.js";
import { amendView, currentView } from "./view.js";

/** @type {Explorer | Overview | null} */
let screen = null;

function route() {
  const token = currentView().get("token");
  if (token !== null) {
    useToken(token);
    amendView({ token: null }); // So that a copied link holds none.
  }
  const name = currentView().get("embedding");
  if (screen instanceof Explorer && screen.name === name) {
    screen.follow();
    return;
  }
  screen?.close();
  document.title = name === null ? "Gosh" : `${name} · Gosh`;
  screen = name === null ? new Overview(fail) : new Explorer(name, fail, restart);
  document.body.replaceChildren(screen.root);
}

function restart() {
  screen?.close();
  screen = null;
  route();
}

/** Replaces the screen with what went wrong.
 * @param {Error} error */
function fail(error) {
  screen?.close();
  screen = null;
  const content = error instanceof Refusal && error.status === 401 ? tokenForm() : trouble(error);
  document.body.replaceChildren(header(), element("main", { class: "sheet" }, ...content));
  document.querySelector("input")?.focus();
}

function tokenForm() {
  const input = element("input", { type: "password", "aria-label": "Token", autocomplete: "off" });
  const form = element("form", {}, input, element("button", {}, "Open"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    useToken(input.value.trim());
    route();
  });
  const remark = hasToken()
    ? element("p", { class: "bad", role: "alert" }, "That token is not one of this server's.")
    : element(
        "p",
        { class: "faint" },
        "Open the address that the server printed, or in Python explore().url. Otherwise ask the user who started it for a token: " +
          "one from its token files, or else from their ~/.gosh/token. " +
          "A read-only token is enough. It is kept until you close this tab.",
      );
  return [element("h2", {}, "This server needs a token"), remark, form];
}

/** @param {Error} error */
function trouble(error) {
  const again = element("button", {}, "Try again");
  again.addEventListener("click", route);
  return [
    element("h2", {}, "This cannot be shown"),
    element("p", { class: "bad", role: "alert" }, error.message),
    again,
  ];
}

addEventListener("hashchange", route);
route();
