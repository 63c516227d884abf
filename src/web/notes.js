// The views of what could not be used: references that reach no requirement, and warnings.

import { badge } from "./badges.js";
import { h } from "./dom.js";
import { pager, place, placeholder, requirementLink, sourceLink, withCode } from "./parts.js";
import { offsetOf, PAGE_SIZE } from "./route.js";

/** @typedef {import("./route.js").Route} Route */

/** An ambiguous reference shows at most this many of its meanings. */
const MAX_CANDIDATES = 4;

/**
 * @req SCS-WEB-002
 * @param {Route} route
 * @param {NonNullable<import("./api.js").Data["orphans"]>} found
 */
export function orphans(route, { annotations, tasks }) {
  const rows = [
    ...annotations.rows.map((found) => orphan("An annotation", [found.reqId], found, sourceLink(found))),
    ...tasks.rows.map((task) => orphan(`Task ${task.id}`, task.unknownIds ?? [], task, place(task))),
  ];
  return list(route, rows, annotations.total + tasks.total, "Every reference names a requirement");
}

/**
 * @param {string} who
 * @param {string[]} ids
 * @param {import("./api.js").Link & { candidates?: string[] }} found
 * @param {import("./dom.js").Child} where
 */
function orphan(who, ids, { suggestion, candidates = [] }, where) {
  const meanings = candidates.slice(0, MAX_CANDIDATES).flatMap((id, at) => [at > 0 && " or ", requirementLink(id)]);
  const more = candidates.length > MAX_CANDIDATES && `, or ${candidates.length - MAX_CANDIDATES} more`;
  const hint = candidates.length
    ? [" It could be ", ...meanings, more, "."]
    : suggestion && [" Did you mean ", requirementLink(suggestion), "?"];
  return h("li", {}, where, h("span", {}, `${who} names `, h("code", {}, ids.join(", ")), ".", hint));
}

/**
 * @param {Route} route
 * @param {import("./api.js").Scan["warnings"]} all
 */
export function warnings(route, all) {
  const row = (/** @type {(typeof all)[0]} */ warning) =>
    h("li", {}, place(warning), h("span", {}, warning.blindSpot && [badge("unread"), " "], withCode(warning.message)));
  return list(route, all.slice(offsetOf(route), offsetOf(route) + PAGE_SIZE).map(row), all.length, "No warnings");
}

/**
 * @param {Route} route
 * @param {Element[]} rows
 * @param {number} total
 * @param {string} ifEmpty
 */
const list = (route, rows, total, ifEmpty) =>
  total
    ? [h("ul", { class: "notes", id: route.view }, rows), pager(route, { rows, total })]
    : placeholder("h2", ifEmpty);
