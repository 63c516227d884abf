// The table of requirements. The daemon filters, sorts and pages it, so its size does not matter here.

import { h } from "./dom.js";
import { badge, COVERAGES, chips, day, icon, pager, placeholder } from "./parts.js";
import { href } from "./route.js";

/** @typedef {import("./route.js").Route} Route */

/**
 * @req SCS-WEB-003
 * @param {Route} route
 * @param {import("./api.js").Listing<import("./api.js").Requirement>} listing
 */
export function requirements(route, listing) {
  const search = h("input", {
    id: "search",
    type: "search",
    value: route.q,
    placeholder: "Search requirements",
    "aria-label": "Search requirements",
  });
  const cleared = href({ q: "", type: "", status: "", area: "", page: "" });
  return [
    h(
      "div",
      { class: "filters", id: "requirement-filters" },
      h("search", {}, icon("search"), search),
      chips(route, "type", "Filter by type", ["FR", "AR"]),
      chips(route, "status", "Filter by status", COVERAGES),
      route.area && chips(route, "area", "Filter by area", route.area.split(",")),
    ),
    listing.rows.length
      ? table(route, listing.rows)
      : placeholder("h2", "No requirement matches", h("a", { class: "button", href: cleared }, "Clear the filters")),
    pager(route, listing),
  ];
}

/**
 * @param {Route} route
 * @param {import("./api.js").Requirement[]} rows
 */
function table(route, rows) {
  const plain = ["Type", "Title", "Status"].map((label) => h("th", { scope: "col" }, label));
  const row = (
    /** @type {import("./api.js").Requirement} */ { id, type, title, status, drift, verification, updatedAt },
  ) =>
    h(
      "tr",
      { "data-key": id },
      h("th", { scope: "row" }, h("a", { id: `link-${id}`, href: href({ id }) }, id)),
      h("td", { class: "aside" }, type),
      h("td", { class: "title" }, title),
      h(
        "td",
        { class: "badges" },
        badge(status),
        badge(drift),
        (status === "covered" || verification !== "unknown") && badge(verification),
      ),
      h("td", { class: "date" }, day(updatedAt)),
    );
  return h(
    "table",
    { id: "requirements" },
    h(
      "thead",
      {},
      h("tr", {}, sortable(route, "id", "ID", "asc"), plain, sortable(route, "updatedAt", "Updated", "desc")),
    ),
    h("tbody", {}, rows.map(row)),
  );
}

/**
 * @req SCS-WEB-005
 * @param {Route} route
 * @param {string} sort
 * @param {string} label
 * @param {string} first the order that the first press gives
 */
function sortable(route, sort, label, first) {
  const now = route.sort !== sort ? "unsorted" : route.order === "desc" ? "desc" : "asc";
  const order = { unsorted: first, asc: "desc", desc: "asc" }[now];
  const button = h("button", { type: "button", "data-href": href({ sort, order, page: "" }) }, label, icon(now));
  return h(
    "th",
    { scope: "col", "aria-sort": { unsorted: "none", asc: "ascending", desc: "descending" }[now] },
    button,
  );
}
