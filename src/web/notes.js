// The views of what could not be used: references that reach no requirement, and warnings.

import { badge } from "./badges.js";
import { h } from "./dom.js";
import { counted, pager, place, placeholder, requirementLink, sourceLink, withCode } from "./parts.js";
import { offsetOf, PAGE_SIZE, toSource } from "./route.js";

/** @typedef {import("./route.js").Route} Route */

/**
 * @req SCS-WEB-002
 * @param {Route} route
 * @param {NonNullable<import("./load.js").Data["orphans"]>} found
 */
export function orphans(route, { annotations, tasks }) {
  // The ambiguous references of a file have one fix, so they share a row.
  const causes = Map.groupBy(annotations.rows, (found) => (found.candidates ? found.file : found));
  const rows = [
    ...[...causes].map(([cause, all]) =>
      typeof cause === "string"
        ? ambiguous(cause, all)
        : unknown("An annotation", [cause.reqId], cause, sourceLink(cause)),
    ),
    ...tasks.rows.map((task) => unknown(`Task ${task.id}`, task.unknownIds ?? [], task, place(task))),
  ];
  const listing = { rows: [...annotations.rows, ...tasks.rows], total: annotations.total + tasks.total };
  return list(route, rows, listing, "Every reference names a requirement");
}

/**
 * @param {string} who
 * @param {string[]} ids
 * @param {import("./api.js").Link} found
 * @param {import("./dom.js").Child} where
 */
function unknown(who, ids, { suggestion }, where) {
  const hint = suggestion && [" Did you mean ", requirementLink(suggestion), "?"];
  return h("li", {}, where, h("span", {}, `${who} names `, h("code", {}, ids.join(", ")), ".", hint));
}

/**
 * @param {string} file
 * @param {import("./api.js").Annotation[]} all
 */
function ambiguous(file, all) {
  const links = [...Map.groupBy(all, ({ reqId }) => reqId)].flatMap(([id, [first]]) => [
    h("a", { class: "id", href: toSource(file, first?.line) }, id),
    " ",
  ]);
  return h(
    "li",
    {},
    h("a", { href: toSource(file) }, place({ file })),
    h(
      "div",
      {},
      h(
        "p",
        {},
        `${counted(all.length, "ambiguous reference")}. Put `,
        h("code", {}, "Feature: NAME"),
        " in a comment in the file.",
      ),
      h("p", { class: "references" }, links),
    ),
  );
}

/**
 * @param {Route} route
 * @param {import("./api.js").Scan["warnings"]} all
 */
export function warnings(route, all) {
  const row = (/** @type {(typeof all)[0]} */ warning) =>
    h("li", {}, place(warning), h("span", {}, warning.blindSpot && [badge("unread"), " "], withCode(warning.message)));
  const rows = all.slice(offsetOf(route), offsetOf(route) + PAGE_SIZE);
  return list(route, rows.map(row), { rows, total: all.length }, "No warnings");
}

/**
 * @param {Route} route
 * @param {Element[]} rows
 * @param {import("./api.js").Listing<unknown>} listing
 * @param {string} ifEmpty
 */
const list = (route, rows, listing, ifEmpty) =>
  listing.total
    ? [h("ul", { class: "notes", id: route.view }, rows), pager(route, listing)]
    : placeholder("h2", ifEmpty);
