// The list of requirements. The daemon filters, sorts and pages it, so its size does not matter here.

import { asDocument } from "./document.js";
import { h } from "./dom.js";
import { COVERAGES, chips, day, icon, number, pager, placeholder, searchBox, standing, twig } from "./parts.js";
import { href, NO_FILTERS, only, toRequirement } from "./route.js";

/** @typedef {import("./route.js").Route} Route */
/** @typedef {import("./api.js").Requirement} Requirement */
/** @typedef {import("./api.js").Listing<Requirement>} Listing */

const LAYOUTS = { table: "Table", tree: "Tree", document: "Document" };

/**
 * @req SCS-WEB-003, SCS-WEB-006
 * @param {Route} route
 * @param {Listing} listing
 * @param {Map<string, Listing>} [branches] the children of the open ones, if it is a tree
 */
export function requirements(route, listing, branches) {
  const layouts = Object.entries(LAYOUTS).map(([layout, label]) =>
    h(
      "button",
      { type: "button", "aria-pressed": `${route.layout === layout}`, "data-href": href({ layout, page: "" }) },
      label,
    ),
  );
  const rows = branches ? treeRows(listing.rows, branches, []) : listing.rows.map((found) => row(found));
  const nothing = placeholder(
    "h2",
    "No requirement matches",
    h("a", { class: "button", href: href(NO_FILTERS) }, "Clear the filters"),
  );
  return [
    h(
      "div",
      { class: "filters", id: "requirement-filters" },
      h("div", { class: "switch", role: "group", "aria-label": "Layout" }, layouts),
      searchBox(route, "Search requirements"),
      chips(route, "type", "Filter by type", ["FR", "AR"]),
      chips(route, "status", "Filter by status", COVERAGES),
      route.area && chips(route, "area", "Filter by area", route.area.split(",")),
      route.state && chips(route, "state", "Filter by state", route.state.split(",")),
      route.attention && chips(route, "attention", "Filter by finding", route.attention.split(",")),
      route.parent &&
        h(
          "button",
          { type: "button", class: "chip", "aria-pressed": "true", "data-href": href({ parent: "", page: "" }) },
          `Children of ${route.parent}`,
        ),
    ),
    !listing.rows.length ? nothing : route.layout === "document" ? asDocument(listing.rows) : table(route, rows),
    pager(route, listing),
  ];
}

/**
 * @param {Route} route
 * @param {Element[]} rows
 */
function table(route, rows) {
  const plain = ["Type", "Title", "Status"].map((label) => h("th", { scope: "col" }, label));
  return h(
    "table",
    { id: "requirements", class: "list" },
    h(
      "thead",
      {},
      h("tr", {}, sortable(route, "id", "ID", "asc"), plain, sortable(route, "updatedAt", "Updated", "desc")),
    ),
    h("tbody", {}, rows),
  );
}

/**
 * @param {Requirement[]} level
 * @param {Map<string, Listing>} branches
 * @param {string[]} above
 * @returns {Element[]}
 */
function treeRows(level, branches, above) {
  return level.flatMap((found) => {
    const { id } = found;
    // Parent links can form a cycle. A row that repeats one above it in its branch cannot be opened.
    const isBranch = Boolean(found.children) && !above.includes(id);
    const children = isBranch ? branches.get(id) : undefined;
    const own = row(found, twig(above.length, isBranch && { name: id, isOpen: Boolean(children) }));
    if (!children) return [own];
    const all = h("a", { href: only({ parent: id }) }, `All ${number(children.total)} children`);
    const more =
      children.total > children.rows.length
        ? [h("tr", {}, h("td", { colspan: 5 }, twig(above.length + 1, false), all))]
        : [];
    return [own, ...treeRows(children.rows, branches, [...above, id]), ...more];
  });
}

/**
 * @param {Requirement} found
 * @param {Element[]} lead
 */
function row(found, lead = []) {
  const { id, type, title, failures, updatedAt } = found;
  const failure = failures?.[0];
  return h(
    "tr",
    { "data-key": id },
    h("th", { scope: "row" }, lead, h("a", { id: `link-${id}`, href: toRequirement(id), "data-row-link": true }, id)),
    h("td", { class: "aside" }, type),
    h("td", { class: "title" }, title, failure && h("small", {}, `${failure.name}: ${failure.message}`)),
    h("td", { class: "badges" }, standing(found)),
    h("td", { class: "date" }, day(updatedAt)),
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
