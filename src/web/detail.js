// One requirement, with all that refers to it.

import { h } from "./dom.js";
import { badge, day, icon, number, place, placeholder } from "./parts.js";
import { href } from "./route.js";
import { taskTable } from "./tasks.js";

const VERDICTS = { covered: "Fully covered", partial: "Needs tests", missing: "Not implemented" };

/**
 * @req SCS-WEB-003
 * @param {import("./api.js").Data} data
 */
export function detail({ route, detail: found }) {
  const back = h(
    "a",
    { class: "back", id: "back", href: href({ id: "" }) },
    icon("back"),
    route.view === "tasks" ? "Back to tasks" : "Back to requirements",
  );
  if (!found)
    return [
      back,
      placeholder("h1", `There is no requirement ${route.id}`, h("p", {}, "It may have been renamed or removed.")),
    ];
  const facts = {
    Type: found.type === "AR" ? "Architectural (AR)" : "Functional (FR)",
    Created: day(found.createdAt),
    Updated: day(found.updatedAt),
    "Defined at": place(found),
    ...(found.needs && { Needs: found.needs.join(", ") }),
    ...(found.parents && { Parents: links(found.parents) }),
    ...(found.children && { Children: links(found.children) }),
  };
  const annotations = (/** @type {string} */ type, /** @type {string} */ heading, /** @type {string} */ target) => {
    const rows = found.annotations.filter((annotation) => annotation.type === type);
    const advice = h(
      "p",
      { class: "quiet" },
      "None yet. Put ",
      h("code", {}, `@req ${found.id}`),
      ` in a comment on ${target}.`,
    );
    return section(
      heading,
      rows.length,
      rows.length ? h("ul", { class: "annotations" }, rows.map(annotation)) : advice,
    );
  };
  return [
    back,
    h(
      "article",
      { class: "card detail", "data-key": found.id },
      h("p", { class: "id" }, found.id),
      h("h1", { tabindex: -1 }, found.title),
      h(
        "p",
        { class: "badges" },
        found.state ? `Not counted: ${found.state}` : badge(found.status, found.needs ? undefined : VERDICTS[found.status]),
        badge(found.drift),
        badge(found.verification),
      ),
      h("p", { class: "description" }, found.description || h("span", { class: "quiet" }, "No description.")),
      found.drift &&
        h(
          "p",
          { class: "quiet" },
          "Once you have reviewed the change, run ",
          h("code", {}, `sdd-coverage accept ${shellWord(found.id)}`),
        ),
      h(
        "dl",
        {},
        [...Object.entries(facts), ...Object.entries(found.fields ?? {})].map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
      ),
    ),
    found.failures &&
      section("Failures", found.failures.length, h("ul", { class: "annotations" }, found.failures.map(failure))),
    h(
      "div",
      { class: "evidence" },
      annotations("impl", "Implementation", "the code"),
      annotations("test", "Tests", "a test"),
    ),
    section(
      "Tasks",
      found.tasks.length,
      found.tasks.length ? taskTable(found.tasks) : h("p", { class: "quiet" }, "None."),
    ),
  ];
}

/**
 * @param {string} heading
 * @param {number} count
 * @param {Element} content
 */
const section = (heading, count, content) =>
  h(
    "section",
    { class: "card part", "aria-label": heading },
    h("h2", {}, heading, h("span", { class: "count" }, number(count))),
    content,
  );

/** @param {import("./api.js").Annotation} found */
const annotation = (found) =>
  h(
    "li",
    {},
    h("p", {}, found.symbol && h("strong", {}, found.symbol), place(found), badge(found.result)),
    h("pre", {}, found.snippet),
  );

/**
 * @req SCS-RES-004
 * @param {import("./api.js").Failure} found
 */
const failure = (found) =>
  h("li", {}, h("p", {}, h("strong", {}, found.name), place(found)), h("pre", {}, found.message));

/** @param {string[]} ids */
const links = (ids) => ids.map((id, at) => [at > 0 && ", ", h("a", { href: href({ id }) }, id)]);

/** @param {string} word */
const shellWord = (word) =>
  /^[\p{L}\p{N}][\p{L}\p{N}._/-]*$/u.test(word) ? word : `-- '${word.replaceAll("'", "'\\''")}'`;
