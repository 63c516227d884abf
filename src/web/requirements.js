// The list of requirements. The daemon filters, sorts and pages it, so its size does not matter here.

import { chip, chips, executionBadge, findingBadges, resultBadges, statusBadge } from "./badges.js";
import { asDocument } from "./document.js";
import { h } from "./dom.js";
import { COVERAGES, day, icon, idParts, isLinked, number, pager, placeholder, searchBox, twig } from "./parts.js";
import { picture } from "./picture.js";
import { href, NO_FILTERS, only, toRequirement } from "./route.js";

/** @typedef {import("./route.js").Route} Route */
/** @typedef {import("./api.js").Requirement} Requirement */
/** @typedef {import("./api.js").Listing<Requirement>} Listing */

const LAYOUTS = { table: "Table", tree: "Tree", document: "Document" };
const COLUMNS = ["Title", "Code", "Tests", "Status"];

/**
 * @req SCS-WEB-003, SCS-WEB-006
 * @param {import("./load.js").Data} data its `branches` are the children of the open rows, if it is a tree
 * @param {Listing} listing
 */
export function requirements(data, listing) {
  const { route, branches } = data;
  const hasLinks = isLinked(data.summary);
  const rows = () =>
    branches ? treeRows(listing.rows, branches, [], hasLinks) : listing.rows.map((found) => row(found, hasLinks));
  const nothing = placeholder(
    "h2",
    "No requirement matches",
    h("a", { class: "button", href: href(NO_FILTERS) }, "Clear the filters"),
  );
  return h(
    "div",
    { class: "with-picture" },
    picture(data),
    h(
      "div",
      { class: "results" },
      filters(data, hasLinks),
      !listing.rows.length
        ? nothing
        : route.layout === "document"
          ? asDocument(listing.rows, hasLinks)
          : table(route, rows()),
      pager(route, listing),
    ),
  );
}

/**
 * A filter that could leave nothing out is hidden, unless it is on.
 * @param {import("./load.js").Data} data
 * @param {boolean} hasLinks
 */
function filters({ route, stats }, hasLinks) {
  const layouts = Object.entries(LAYOUTS).map(([layout, label]) =>
    h(
      "button",
      { type: "button", "aria-pressed": `${route.layout === layout}`, "data-href": href({ layout, page: "" }) },
      label,
    ),
  );
  const { FR, AR } = stats.requirements.byType;
  return h(
    "div",
    { class: "filters", id: "requirement-filters" },
    searchBox(route, "Search requirements"),
    h("div", { class: "switch", role: "group", "aria-label": "Layout" }, layouts),
    (route.type || (FR > 0 && AR > 0)) && chips(route, "type", "Filter by type", ["FR", "AR"]),
    (route.status || hasLinks) && chips(route, "status", "Filter by status", COVERAGES),
    route.area && chips(route, "area", "Filter by area", route.area.split(",")),
    route.state && chips(route, "state", "Filter by state", route.state.split(",")),
    route.attention && chips(route, "attention", "Filter by finding", route.attention.split(",")),
    route.group && chip(`In ${route.group}`, true, href({ group: "", page: "" })),
    route.parent && chip(`Children of ${route.parent}`, true, href({ parent: "", page: "" })),
  );
}

/**
 * @param {Route} route
 * @param {Element[]} rows
 */
function table(route, rows) {
  const plain = COLUMNS.map((label) => h("th", { scope: "col" }, label));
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
 * @param {boolean} hasLinks
 * @returns {Element[]}
 */
function treeRows(level, branches, above, hasLinks) {
  return level.flatMap((found) => {
    const { id } = found;
    // Parent links can form a cycle. A row that repeats one above it in its branch cannot be opened.
    const isBranch = Boolean(found.children) && !above.includes(id);
    const children = isBranch ? branches.get(id) : undefined;
    const own = row(found, hasLinks, twig(above.length, isBranch && { name: id, isOpen: Boolean(children) }));
    if (!children) return [own];
    const all = h("a", { href: only({ parent: id }) }, `All ${number(children.total)} children`);
    const more =
      children.total > children.rows.length
        ? [h("tr", {}, h("td", { colspan: COLUMNS.length + 2 }, twig(above.length + 1, false), all))]
        : [];
    return [own, ...treeRows(children.rows, branches, [...above, id], hasLinks), ...more];
  });
}

/**
 * @req SCS-WEB-009, SCS-WEB-012
 * @param {Requirement} found
 * @param {boolean} hasLinks
 * @param {Element[]} lead
 */
function row(found, hasLinks, lead = []) {
  const { id, title, failures, updatedAt, annotationCounts, children } = found;
  const failure = failures?.[0];
  const link = {
    id: `link-${id}`,
    class: "row-id",
    href: toRequirement(id),
    title: id,
    "aria-label": id,
    "data-row-link": true,
  };
  return h(
    "tr",
    { "data-key": id },
    h("th", { scope: "row" }, lead, h("a", link, idParts(id))),
    h(
      "td",
      { class: "title" },
      h(
        "span",
        {},
        title,
        children &&
          h("span", { class: "count" }, `${number(children.length)} ${children.length === 1 ? "child" : "children"}`),
      ),
      failure && h("small", {}, `${failure.name}: ${failure.message}`),
    ),
    countCell("Code", annotationCounts.impl, [executionBadge(found)]),
    countCell("Tests", annotationCounts.test, resultBadges(found)),
    h("td", {}, h("div", { class: "stack" }, statusBadge(found, hasLinks), findingBadges(found, hasLinks))),
    h("td", { class: "date" }, day(updatedAt)),
  );
}

/**
 * @param {string} label shown on a phone, where the table has no header
 * @param {number} count
 * @param {import("./dom.js").Child[]} badges
 */
const countCell = (label, count, badges) =>
  h(
    "td",
    { class: "tally" },
    h(
      "div",
      { "data-label": label },
      h("span", { class: count === 0 && "quiet" }, number(count)),
      h("div", { class: "stack" }, badges),
    ),
  );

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
