// The references that reach no requirement.

import { h } from "./dom.js";
import { counted, icon, place, requirementLink, sourceLink } from "./parts.js";

/**
 * @req SCS-WEB-002
 * @param {import("./api.js").Data} data
 */
export function orphans({ orphanAnnotations: annotations, orphanTasks: tasks }) {
  const total = annotations.total + tasks.total;
  const items = [
    ...annotations.rows.map((found) => item("An annotation", found.reqId, found, sourceLink(found))),
    ...tasks.rows.map((task) => item(`Task ${task.id}`, task.requirementId, task, place(task))),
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
    h(
      "p",
      {},
      `Showing ${items.length}. `,
      h("a", { href: "report", download: "traceability.html" }, "The matrix"),
      " lists them all.",
    );
  return total > 0 && h("details", { class: "card panel", id: "orphans" }, summary, h("ul", {}, items), more);
}

/**
 * @param {string} who
 * @param {string} id
 * @param {import("./api.js").Link & { candidates?: string[] }} orphan
 * @param {import("./dom.js").Child} where
 */
function item(who, id, orphan, where) {
  const meant = orphan.suggestion;
  const hint = meant
    ? [" Did you mean ", requirementLink(meant), "?"]
    : orphan.candidates && ` It could be ${orphan.candidates.join(" or ")}.`;
  return h("li", {}, where, h("span", {}, `${who} names `, h("code", {}, id), ".", hint));
}
