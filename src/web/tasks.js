// Tables of tasks.

import { h } from "./dom.js";
import { badge, chips, day, pager, placeholder, searchBox } from "./parts.js";
import { href, toRequirement } from "./route.js";

/** @typedef {import("./api.js").Task} Task */

/**
 * @req SCS-WEB-002
 * @param {import("./route.js").Route} route
 * @param {import("./api.js").Listing<Task>} listing
 */
export function tasks(route, listing) {
  const advice =
    route.task || route.q
      ? h("a", { class: "button", href: href({ task: "", q: "", page: "" }) }, "Clear the filter")
      : h("p", {}, "Tasks come from tasks.yaml, and from each feature's tasks.md.");
  return [
    h(
      "div",
      { class: "filters", id: "task-filters" },
      searchBox(route, "Search tasks"),
      chips(route, "task", "Filter by status", ["open", "in_progress", "done"]),
    ),
    listing.rows.length ? taskTable(listing.rows) : placeholder("h2", "No tasks here", advice),
    pager(route, listing),
  ];
}

/** @param {Task[]} rows */
export function taskTable(rows) {
  const headers = ["ID", "Requirement", "Title", "Assignee", "Status", "Updated"].map((label) =>
    h("th", { scope: "col" }, label),
  );
  const row = (/** @type {Task} */ { id, requirementId, title, assignee, status, orphan, updatedAt }) =>
    h(
      "tr",
      { "data-key": id },
      h("th", { scope: "row" }, id),
      h(
        "td",
        { class: "aside id" },
        orphan || !requirementId
          ? requirementId
          : h("a", { href: toRequirement(requirementId), "data-row-link": true }, requirementId),
      ),
      h("td", { class: "title" }, title),
      h("td", { class: "assignee" }, assignee),
      h("td", { class: "badges" }, badge(status), orphan && badge("orphan")),
      h("td", { class: "date" }, day(updatedAt)),
    );
  return h(
    "table",
    { id: "tasks", class: "list" },
    h("thead", {}, h("tr", {}, headers)),
    h("tbody", {}, rows.map(row)),
  );
}
