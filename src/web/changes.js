// The requirements that differ from a git revision.

import { badge } from "./badges.js";
import { h } from "./dom.js";
import { counted, place, placeholder, requirementLink, sourceLink } from "./parts.js";
import { PAGE_SIZE } from "./route.js";

/** @type {Record<string, string>} */
const CHANGES = {
  added: "New",
  removed: "Removed",
  text: "Text edited",
  parent: "Parent edited",
  code: "Code edited",
  status: "Status changed",
  fields: "Fields changed",
};

/**
 * @req SCS-WEB-006
 * @param {import("./route.js").Route} route
 * @param {import("./api.js").History} [history]
 */
export const changes = (route, history) => [
  h(
    "form",
    { class: "filters inline-form", id: "change-filters" },
    h("label", { for: "since" }, "Compare the working tree with"),
    h("input", { id: "since", name: "since", value: route.since, spellcheck: "false" }),
    h("button", { class: "button" }, "Compare"),
  ),
  history?.impact
    ? impact(route.since, history.impact)
    : placeholder(
        "h2",
        history?.problem ? "There is nothing to compare with" : "Asking git…",
        h("p", {}, history?.problem),
      ),
];

/**
 * @param {string} since
 * @param {import("./api.js").Impact} found
 */
function impact(since, { requirements, tests, warnings = [] }) {
  const unread = warnings.filter(({ blindSpot }) => blindSpot);
  const test = (/** @type {import("./api.js").Annotation} */ found) => h("li", {}, sourceLink(found), found.symbol);
  return h(
    "div",
    { id: "changes" },
    h("h2", {}, `${counted(requirements.length, "requirement")} affected since ${since}`),
    unread.slice(0, PAGE_SIZE).map((warning) => h("p", { class: "problem" }, place(warning), ` ${warning.message}`)),
    some(requirements, affected),
    tests.length > 0 && [h("h2", {}, `${counted(tests.length, "test")} to run`), some(tests, test)],
  );
}

/** @param {import("./api.js").Affected} found */
const affected = ({ id, title, status, changes: kinds, fields = [], changed, deleted }) =>
  h(
    "li",
    { class: "affected" },
    h(
      "p",
      { class: "badges" },
      status ? requirementLink(id) : h("span", { class: "id" }, id),
      h("strong", {}, title),
      kinds.map((kind) => badge("in_progress", CHANGES[kind])),
      badge(status),
    ),
    fields.map(({ name, before, after }) => h("p", {}, `${name}: ${before ?? "(none)"} → ${after ?? "(none)"}`)),
    changed.map((item) => h("p", {}, sourceLink(item), ` ${item.symbol ?? ""}`)),
    deleted.map((item) => h("p", {}, place(item), ` ${item.symbol ?? ""} (deleted)`)),
  );

/**
 * @template T
 * @param {T[]} all
 * @param {(item: T) => Element} draw
 */
function some(all, draw) {
  const more = all.length - PAGE_SIZE;
  return h(
    "ul",
    {},
    all.slice(0, PAGE_SIZE).map(draw),
    more > 0 && h("li", {}, `And ${more} more, which `, h("code", {}, "sdd-coverage impact"), " lists."),
  );
}
