// Tables of tasks.

import { badge, chip, chips } from "./badges.js";
import { h } from "./dom.js";
import { day, idParts, pager, placeholder, searchBox } from "./parts.js";
import { href, NO_FILTERS, toRequirement, toSource } from "./route.js";

/** @typedef {import("./api.js").Task} Task */

/**
 * @req SCS-WEB-002
 * @param {import("./route.js").Route} route
 * @param {import("./api.js").Listing<Task>} listing
 */
export function tasks(route, listing) {
  const advice =
    route.task || route.q || route.undelivered
      ? h("a", { class: "button", href: href(NO_FILTERS) }, "Clear the filter")
      : h("p", {}, "Tasks come from tasks.yaml, and from each feature's tasks.md.");
  return [
    h(
      "div",
      { class: "filters", id: "task-filters" },
      searchBox(route, "Search tasks"),
      chips(route, "task", "Filter by status", ["open", "in_progress", "done"]),
      chip(
        "Ticked, but a file is absent",
        Boolean(route.undelivered),
        href({ undelivered: route.undelivered ? "" : "true", page: "" }),
      ),
    ),
    listing.rows.length ? taskTable(listing.rows) : placeholder("h2", "No tasks here", advice),
    pager(route, listing),
  ];
}

/**
 * @req SCS-WEB-012
 * @param {Task[]} rows
 */
export function taskTable(rows) {
  const hasAssignees = rows.some(({ assignee }) => assignee);
  const labels = ["ID", "Task", "Requirements", hasAssignees && "Assignee", "Status", "Updated"];
  const row = (/** @type {Task} */ task) =>
    h(
      "tr",
      { "data-key": task.id },
      h("th", { scope: "row" }, h("span", { class: "row-id" }, idParts(task.id))),
      h(
        "td",
        { class: "title" },
        task.title,
        task.files &&
          h(
            "ul",
            { class: "task-files" },
            task.files.map((own) => file(own, task)),
          ),
      ),
      h(
        "td",
        {},
        task.requirementIds &&
          h(
            "div",
            { class: "task-ids" },
            task.requirementIds.map((id) => requirement(id, task)),
          ),
      ),
      hasAssignees && h("td", { class: "assignee" }, task.assignee),
      h("td", {}, badge(task.status)),
      h("td", { class: "date" }, day(task.updatedAt)),
    );
  const headers = labels.map((label) => label && h("th", { scope: "col" }, label));
  return h(
    "table",
    { id: "tasks", class: "list" },
    h("thead", {}, h("tr", {}, headers)),
    h("tbody", {}, rows.map(row)),
  );
}

/**
 * A requirement of the task's own feature is shown without that feature: `1.2` for `cart/1.2`.
 * @param {string} id
 * @param {Task} task
 */
function requirement(id, { feature, unknownIds }) {
  if (unknownIds?.includes(id)) return badge("orphan", `Orphan: ${id}`);
  const local = feature && id.startsWith(`${feature}/`) ? id.slice(feature.length + 1) : id;
  return h("a", { class: "id", href: toRequirement(id), title: id }, local);
}

/**
 * An absent file is a finding only once its task is ticked.
 * @param {{ path: string, exists: boolean }} found
 * @param {Task} task
 */
function file({ path, exists }, { status }) {
  const name = h("code", {}, path);
  if (exists) return h("li", {}, h("a", { href: toSource(path) }, name));
  return h("li", {}, name, " ", status === "done" ? badge("undelivered") : badge("open", "Not there yet"));
}
