// One source file, with its items marked.

import { badge, evidenceBadges } from "./badges.js";
import { colouredLines } from "./colours.js";
import { h } from "./dom.js";
import { editorAddress, editorChoice } from "./editors.js";
import { backLink, counted, number, placeholder, requirementLink } from "./parts.js";
import { href, toSource } from "./route.js";

/** @typedef {import("./api.js").FileDetail} FileDetail */
/** @typedef {import("./api.js").Item} Item */

const LINES_SHOWN = 2000;

/** @param {Item} item */
const isTraced = (item) => Boolean(item.annotations?.some(({ orphan }) => !orphan));

/** @param {Item} item */
const firstLine = (item) => Math.min(item.lines?.firstLine ?? Infinity, item.annotations?.[0]?.line ?? Infinity);

/**
 * @req SCS-LINE-005
 * @param {FileDetail} file
 */
const unrunLines = (file) =>
  new Set(
    file.unrunLines?.flatMap(({ firstLine, lastLine }) =>
      Array.from({ length: lastLine - firstLine + 1 }, (_, at) => firstLine + at),
    ),
  );

/**
 * @req SCS-WEB-006
 * @param {import("./load.js").Data} data
 */
export function source({ route, source: file }) {
  const back = backLink(href({ file: "", line: "" }), `Back to ${route.id || route.view}`);
  if (!file)
    return [
      back,
      placeholder(
        "h1",
        `${route.file} is not a scanned file`,
        h("p", {}, "It is no source file, or it has been moved or removed."),
      ),
    ];
  const facts = [
    counted(file.annotations, "annotation"),
    file.untraced && `${counted(file.untraced.length, "item")} with no requirement`,
    file.unrunLines && `${counted(unrunLines(file).size, "line")} that never ran`,
  ];
  const withoutText = [
    h("p", { class: "quiet" }, "Text is shown only of source files, and only by a daemon on loopback or with a token."),
    ...file.items.map((item) => label(file, item)),
  ];
  return [
    back,
    h(
      "article",
      { class: "card source", "data-key": file.path },
      h(
        "div",
        { class: "source-head" },
        h("h1", { tabindex: -1 }, file.path),
        h("p", { class: "quiet" }, facts.filter(Boolean).join(", ")),
        file.absolutePath && editorChoice(),
      ),
      file.text === undefined ? withoutText : text(file, file.text, Number.parseInt(route.line, 10)),
    ),
  ];
}

/**
 * @param {FileDetail} file
 * @param {string} content
 * @param {number} chosen
 */
function text(file, content, chosen) {
  const lines = content.replace(/\n$/, "").split("\n");
  const skipped = Math.floor((Math.max(1, Math.min(chosen || 1, lines.length)) - 1) / LINES_SHOWN) * LINES_SHOWN;
  const last = Math.min(lines.length, skipped + LINES_SHOWN);
  // An item whose annotations are all orphans is in both `untraced` and `items`. Show it once.
  const isUnmarked = (/** @type {Item} */ item) => !file.items.some(({ symbol }) => symbol === item.symbol);
  const items = [...(file.untraced ?? []).filter(isUnmarked), ...file.items];
  const labels = Map.groupBy(items, firstLine);
  /** @type {string[]} */
  const marks = Array(lines.length + 1).fill("");
  for (const item of items.toSorted((a, b) => Number(isTraced(a)) - Number(isTraced(b)))) {
    marks.fill(
      isTraced(item) ? "traced" : "untraced",
      item.lines ? firstLine(item) : 0,
      (item.lines?.lastLine ?? lines.length) + 1,
    );
  }
  const unrun = unrunLines(file);
  const rows = colouredLines(content, file.colours, skipped, last).flatMap((line, at) => {
    const own = skipped + at + 1;
    const address = file.absolutePath && editorAddress(file.absolutePath, own);
    const classes = `line ${marks[own]}${unrun.has(own) ? " unrun" : ""}`;
    const attributes = { class: classes, ...(own === chosen && { id: "chosen-line", tabindex: -1 }) };
    // The Tab key skips the line numbers. Keyboard users reach the editor by the items' labels.
    const lineNumber = h("a", { href: address, tabindex: -1 }, own);
    const row = h("div", attributes, lineNumber, h("code", {}, line), unrun.has(own) && h("small", {}, "never ran"));
    return [...(labels.get(own) ?? []).map((item) => label(file, item)), row];
  });
  const link = (/** @type {string} */ words, /** @type {number} */ line) =>
    h("a", { class: "button", href: toSource(file.path, line) }, words);
  return [
    h("div", { class: "code" }, rows),
    lines.length > LINES_SHOWN &&
      h(
        "div",
        { class: "pager" },
        h("p", {}, `Lines ${number(skipped + 1)}–${number(last)} of ${number(lines.length)}`),
        skipped > 0 && link("Previous", skipped),
        last < lines.length && link("Next", last + 1),
      ),
  ];
}

/**
 * @param {FileDetail} file
 * @param {Item} item
 */
function label(file, item) {
  const cited = item.annotations?.flatMap((own) => [
    own.orphan ? badge("orphan", `Orphan: ${own.reqId}`) : requirementLink(own.reqId),
    ...evidenceBadges(own),
  ]);
  const address = file.absolutePath && editorAddress(file.absolutePath, firstLine(item));
  return h(
    "p",
    { class: `label ${isTraced(item) ? "traced" : "untraced"}` },
    h("strong", {}, item.symbol ?? (item.lines ? `Line ${firstLine(item)}` : "The whole file")),
    cited ?? badge("untraced"),
    address && h("a", { class: "edit", href: address }, "Open in editor"),
  );
}
