// Source text with the syntax colours that the daemon has found.

import { h } from "./dom.js";

/**
 * Each line of `text` from `first` up to `end`, counted from 0, as text and coloured spans.
 * @req SCS-WEB-012
 * @param {string} text
 * @param {import("./api.js").Colour[]} colours in order
 */
export function colouredLines(text, colours = [], first = 0, end = Infinity) {
  const lines = [];
  let start = 0;
  let next = 0;
  for (const [at, line] of text.split("\n").slice(0, end).entries()) {
    // A comment may have started on an earlier line, so skip only the spans that have ended.
    while ((colours[next]?.end ?? Infinity) <= start) next += 1;
    if (at >= first) lines.push(paint(text, start, start + line.length, colours, next));
    start += line.length + 1;
  }
  return lines;
}

/**
 * @param {string} text
 * @param {number} start
 * @param {number} end
 * @param {import("./api.js").Colour[]} colours
 * @param {number} first the first of `colours` that may reach into this part
 */
function paint(text, start, end, colours, first) {
  const parts = [];
  let done = start;
  for (let at = first, span = colours[at]; span && span.start < end; span = colours[++at]) {
    const [from, to] = [Math.max(span.start, start), Math.min(span.end, end)];
    parts.push(text.slice(done, from), h("span", { class: span.kind }, text.slice(from, to)));
    done = to;
  }
  return [...parts, text.slice(done, end)];
}

/** @param {import("./api.js").Annotation} found */
export const snippet = ({ snippet: text, colours }) =>
  h(
    "pre",
    { class: "code" },
    colouredLines(text, colours).flatMap((line, at) => [at > 0 && "\n", ...line]),
  );
