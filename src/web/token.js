// The daemon's token, if it needs one. The browser keeps it, so it is asked for once.

import { h } from "./dom.js";
import { placeholder } from "./parts.js";

const KEY = `sdd-coverage token ${location.pathname}`;

/** The token as typed. It is used when the browser blocks `localStorage`. */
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
  // A token is printable ASCII. Other characters can make `fetch` throw, so replace them.
  typed = value.trim().replace(/[^!-~]/g, "?");
  try {
    localStorage.setItem(KEY, typed);
  } catch {
    // The browser blocks `localStorage`, so the token lasts until the page is reloaded.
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
