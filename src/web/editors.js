// Links that open a line in the reader's editor.

import { h } from "./dom.js";

const KEY = "sdd-coverage editor";

/** @param {string} scheme */
const byPath = (scheme) => (/** @type {string} */ path, /** @type {number} */ line) =>
  `${scheme}://file${path}:${line}`;

/** @type {Record<string, (path: string, line: number) => string>} */
const EDITORS = {
  "VS Code": byPath("vscode"),
  Cursor: byPath("cursor"),
  Zed: byPath("zed"),
  JetBrains: (path, line) => `idea://open?file=${path}&line=${line}`,
};

let chosen = "VS Code";
try {
  chosen = localStorage.getItem(KEY) ?? chosen;
} catch {
  // The browser blocks `localStorage`, so use the default editor.
}

/** @param {string} name */
export function chooseEditor(name) {
  chosen = name;
  try {
    localStorage.setItem(KEY, name);
  } catch {
    // The browser blocks `localStorage`, so the choice lasts until the page is reloaded.
  }
}

/**
 * @param {string} path an absolute one
 * @param {number} line
 */
export function editorAddress(path, line) {
  const parts = path.split(/[\\/]/).filter(Boolean).map(encodeURIComponent);
  return EDITORS[chosen]?.(`/${parts.join("/")}`, line);
}

export const editorChoice = () =>
  h(
    "label",
    { class: "quiet" },
    "Line numbers open in ",
    h(
      "select",
      {},
      Object.keys(EDITORS).map((name) => h("option", { selected: name === chosen }, name)),
    ),
  );
