// A requirement's trace: from its parents, through itself, to its children, code and tests.

import { badge, evidenceBadges, statusBadge } from "./badges.js";
import { h } from "./dom.js";
import { breakable, counted, isLinked, number, section } from "./parts.js";
import { only, toRequirement, toSource } from "./route.js";

/** @typedef {import("./api.js").Requirement} Requirement */

/** A box has at most this many nodes. The lists below the trace have all annotations. */
const MAX_NODES = 9;

/**
 * @req SCS-WEB-011
 * @param {import("./api.js").Detail} found
 * @param {import("./load.js").Data} data
 */
export function trace(found, { ancestors = [], children, summary }) {
  const hasLinks = isLinked(summary);
  const boxes = [
    childBox(found, children?.rows ?? [], hasLinks),
    annotationBox(found, "impl", "Code", "No code is linked"),
    annotationBox(found, "test", "Tests", "No test is linked"),
  ].filter(Boolean);
  const own = requirementNode(found, hasLinks);
  own.setAttribute("aria-current", "page");
  const below = boxes.length > 0 && h("ul", { class: "fan down" }, boxes);
  return section("Trace", undefined, h("div", { class: "trace" }, parents(ancestors, hasLinks), own, below));
}

/**
 * @param {import("./api.js").Ancestor[]} ancestors
 * @param {boolean} hasLinks
 * @returns {Element | false}
 */
function parents(ancestors, hasLinks) {
  const item = (/** @type {import("./api.js").Ancestor} */ { id, found, parents: above }) =>
    h("li", {}, parents(above, hasLinks), found ? requirementNode(found, hasLinks) : gap(`${id} is not a requirement`));
  return ancestors.length > 0 && h("ul", { class: "fan up", "aria-label": "Parents" }, ancestors.map(item));
}

/**
 * @param {Requirement} found
 * @param {Requirement[]} rows its counted children
 * @param {boolean} hasLinks
 */
function childBox({ id, children = [] }, rows, hasLinks) {
  const worstFirst = ["missing", "partial", "covered"].flatMap((status) =>
    rows.filter((child) => child.status === status),
  );
  const others = children.filter((child) => !rows.some((row) => row.id === child));
  const nodes = [
    ...worstFirst.map((child) => requirementNode(child, hasLinks, true)),
    ...others
      .slice(0, MAX_NODES)
      .map((child) => h("a", { class: "node", href: toRequirement(child) }, h("span", { class: "id" }, child))),
  ];
  const all = h("a", { href: only({ parent: id }) }, `All ${number(children.length)} children`);
  return children.length > 0 && box("Children", children.length, nodes, all);
}

/**
 * @param {import("./api.js").Detail} found
 * @param {string} type
 * @param {string} heading
 * @param {string} ifLacking
 */
function annotationBox({ annotations, lackingKinds = [], children, state }, type, heading, ifLacking) {
  const own = annotations.filter((annotation) => annotation.type === type);
  if (own.length) return box(heading, own.length, own.map(annotationNode));
  // A parent's gap is in its children, and their nodes show it.
  return lackingKinds.includes(type) && !children && !state && box(heading, 0, [gap(ifLacking)]);
}

/**
 * @param {string} heading
 * @param {number} total
 * @param {Element[]} nodes
 * @param {Element | string} [rest] stands for the nodes that do not fit
 */
const box = (heading, total, nodes, rest = `And ${number(total - MAX_NODES)} more, listed below`) =>
  h(
    "li",
    { "data-key": heading },
    h(
      "div",
      { class: "box" },
      h("h3", {}, heading, h("span", { class: "count" }, number(total))),
      nodes.slice(0, MAX_NODES),
      total > MAX_NODES && h("p", { class: "quiet" }, rest),
    ),
  );

/**
 * @param {Requirement} found
 * @param {boolean} hasLinks
 */
function requirementNode(found, hasLinks, withCounts = false) {
  const {
    id,
    title,
    annotationCounts: { impl, test },
  } = found;
  return h(
    "a",
    { class: "node", href: toRequirement(id), title: `${id}: ${title}` },
    h("span", { class: "id" }, id),
    h("span", { class: "words" }, title),
    h(
      "span",
      { class: "badges" },
      statusBadge(found, hasLinks),
      found.verification === "failed" && badge("failed"),
      withCounts && impl + test > 0 && h("small", {}, `${number(impl)} code, ${counted(test, "test")}`),
    ),
  );
}

/**
 * A node has room only for the last part of a path or a symbol: `add` for `Cart.add`.
 * @param {import("./api.js").Annotation} found
 */
function annotationNode(found) {
  const { file, line, symbol } = found;
  const name = symbol?.includes(" ") ? symbol : symbol?.split(/\.|::/).at(-1);
  return h(
    "a",
    { class: "node", href: toSource(file, line), title: `${file}:${line} ${symbol ?? ""}` },
    h("span", { class: "id file" }, h("span", {}, file.slice(file.lastIndexOf("/") + 1)), `:${line}`),
    name && h("span", { class: "words" }, breakable(name)),
    h("span", { class: "badges" }, evidenceBadges(found)),
  );
}

/** @param {string} words */
const gap = (words) => h("p", { class: "node gap" }, words);
