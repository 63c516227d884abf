// The daemon's token, if it needs one. The browser keeps it, so it is asked for once.

import { h } from "./dom.js";
import { placeholder } from "./parts.js";

const KEY = `sdd-coverage token ${location.pathname}`;

/** Stands in where the browser allows no storage. */
let typed = "";

function token() {
  try {
    return localStorage.getItem(KEY) ?? typed;
  } catch {
    return typed;
  }
}

/** @param {string} value */
export function keepToken(value) {
  // Anything else cannot be sent in a header, nor be the token.
  typed = value.trim().replace(/[^!-~]/g, "?");
  try {
    localStorage.setItem(KEY, typed);
  } catch {
    // It then lasts until the page is loaded again.
  }
}

/** @returns {Record<string, string>} */
export const credentials = () => (token() ? { Authorization: `Bearer ${token()}` } : {});

/** @req SCS-WEB-007 */
export const tokenForm = () =>
  placeholder(
    "h1",
    "This daemon needs its token",
    h(
      "p",
      { role: "status" },
      token() ? "That token was refused." : "Whoever runs it has set one. This browser will remember it.",
    ),
    h(
      "form",
      { id: "token-form", class: "inline-form" },
      h("input", {
        type: "password",
        name: "token",
        required: true,
        autocomplete: "current-password",
        "aria-label": "Token",
      }),
      h("button", { class: "button" }, "Continue"),
    ),
  );
