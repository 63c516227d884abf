// The references that reach no requirement.

import { h } from "./dom.js";
import { counted, icon, place } from "./parts.js";
import { href } from "./route.js";

/**
 * @req SCS-WEB-002
 * @param {import("./api.js").Data} data
 */
export function orphans({ orphanAnnotations: annotations, orphanTasks: tasks }) {
  const total = annotations.total + tasks.total;
  const items = [
    ...annotations.rows.map((found) => item("An annotation", found.reqId, found)),
    ...tasks.rows.map((task) => item(`Task ${task.id}`, task.requirementId, task)),
  ];
  const kinds = [
    annotations.total && counted(annotations.total, "annotation"),
    tasks.total && counted(tasks.total, "task"),
  ].filter(Boolean);
  const summary = h(
    "summary",
    {},
    icon("warning"),
    h("strong", {}, counted(total, "orphan")),
    h("span", {}, `${kinds.join(" and ")} ${total === 1 ? "names" : "name"} no requirement`),
  );
  const more =
    total > items.length &&
    h("p", {}, `Showing ${items.length}. `, h("a", { href: "report" }, "The matrix"), " lists them all.");
  return total > 0 && h("details", { class: "card panel", id: "orphans" }, summary, h("ul", {}, items), more);
}

/**
 * @param {string} who
 * @param {string} id
 * @param {import("./api.js").Place & import("./api.js").Link} orphan
 */
function item(who, id, orphan) {
  const meant = orphan.suggestion;
  const hint = meant && [" Did you mean ", h("a", { href: href({ id: meant }) }, meant), "?"];
  return h("li", {}, place(orphan), h("span", {}, `${who} names `, h("code", {}, id), ".", hint));
}
