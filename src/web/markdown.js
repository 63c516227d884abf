// Turns the basic Markdown that requirements use into elements. Any other markup is shown as text.

import { h } from "./dom.js";

const INLINE =
  /``?([^`]+)``?|\*\*([^*]+)\*\*|(?<![\w*])\*([^*\s][^*]*)\*(?!\w)|\[([^[\]]+)\]\((https?:\/\/[^\s()]+)\)/g;
const ITEM = /^\s*(?:[-*+]|(\d+)[.)])\s+(.*)/;
const HEADING = /^#{1,6}\s+(.*)/;
const RULE_OF_TABLE = /^[\s|:-]+$/;

/**
 * @req SCS-WEB-006
 * @param {string} text
 */
export function markdown(text) {
  const blocks = text
    .split(/^ *```.*\n?/m)
    .flatMap((part, at) => (at % 2 ? [h("pre", {}, part.trimEnd())] : prose(part)));
  return h("div", { class: "prose" }, blocks);
}

/** @param {string} line */
function kindOf(line) {
  const item = line.match(ITEM);
  if (item) return item[1] ? "ol" : "ul";
  if (HEADING.test(line)) return "heading";
  if (line.trimStart().startsWith("|")) return "table";
  return line.trim() ? "p" : "blank";
}

/** @param {string} text */
function prose(text) {
  /** @type {{ kind: string, lines: string[] }[]} */
  const blocks = [];
  for (const line of text.split("\n")) {
    const kind = kindOf(line);
    const last = blocks.at(-1);
    if (last?.kind === kind && kind !== "heading") last.lines.push(line);
    else blocks.push({ kind, lines: [line] });
  }
  return blocks.filter(({ kind }) => kind !== "blank").map(block);
}

/** @param {{ kind: string, lines: string[] }} found */
function block({ kind, lines }) {
  const text = lines.join("\n");
  if (kind === "p") return h("p", {}, inline(text));
  if (kind === "heading") return h("p", {}, h("strong", {}, inline(text.replace(HEADING, "$1"))));
  if (kind === "table") {
    const cells = (/** @type {string} */ line) =>
      line
        .trim()
        .replace(/^\||\|$/g, "")
        .split("|");
    const row = (/** @type {string} */ line) =>
      h(
        "tr",
        {},
        cells(line).map((cell) => h("td", {}, inline(cell.trim()))),
      );
    return h("table", {}, h("tbody", {}, lines.filter((line) => !RULE_OF_TABLE.test(line)).map(row)));
  }
  return h(
    kind,
    { start: text.match(ITEM)?.[1] },
    lines.map((line) => h("li", {}, inline(line.replace(ITEM, "$2")))),
  );
}

/** @param {string} text */
function inline(text) {
  const parts = [];
  let end = 0;
  for (const match of text.matchAll(INLINE)) {
    const [whole, code, strong, emphasis, label, address] = match;
    const tag = code ? "code" : strong ? "strong" : emphasis ? "em" : "a";
    parts.push(
      text.slice(end, match.index),
      h(tag, { href: address, rel: address && "noreferrer" }, code ?? strong ?? emphasis ?? label),
    );
    end = match.index + whole.length;
  }
  return [...parts, text.slice(end)];
}
