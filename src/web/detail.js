// One requirement, with all that refers to it.

import { evidenceBadges, standing } from "./badges.js";
import { snippet } from "./colours.js";
import { h } from "./dom.js";
import { suggestionsPath } from "./load.js";
import { markdown } from "./markdown.js";
import { backLink, day, isLinked, number, place, placeholder, section, shellArguments, sourceLink } from "./parts.js";
import { href, toSource } from "./route.js";
import { suggestions } from "./suggestions.js";
import { taskTable } from "./tasks.js";
import { trace } from "./trace.js";

/** @typedef {import("./api.js").Annotation} Annotation */
/** @typedef {import("./api.js").Detail} Detail */
/** @typedef {import("./api.js").History} History */

const STATUS_WORDS = { covered: "Covered", partial: "Partial: needs tests", missing: "Missing: not linked to code" };

/** @type {Record<string, string>} */
const LINK_PROBLEMS = {
  unknown_parent: "Its parent is not a requirement",
  unknown_child: "Its child is not a requirement",
  cycle: "It is its own ancestor, by way of",
  missing_file: "It refers to something that is not there",
  unwanted: "It has coverage that it does not need",
  inactive_parent: "Its parent is inactive",
  unknown_target: "It links to something that is not a requirement",
};

/** @type {Record<string, string>} */
const KINDS = { text: "Text of", parent: "Text of the parent", item: "Code in" };

/**
 * @req SCS-WEB-003
 * @param {import("./load.js").Data} data
 * @param {import("./api.js").Scan["warnings"]} warnings
 * @param {History} [history]
 * @param {import("./api.js").Slow<import("./api.js").Suggestions>} [suggested]
 */
export function detail(data, warnings, history, suggested) {
  const { route, detail: found } = data;
  const path = suggestionsPath(data);
  const back = backLink(href({ id: "" }), `Back to ${route.view}`);
  if (!found)
    return [
      back,
      placeholder("h1", `There is no requirement ${route.id}`, h("p", {}, "It may have been renamed or removed.")),
    ];
  const unread = warnings.find(({ file, blindSpot }) => blindSpot && file === found.file);
  return [
    back,
    unread &&
      h("p", { class: "banner" }, `${found.file} was not read whole, so this may be out of date: ${unread.message}`),
    heading(found, isLinked(data.summary)),
    found.failures &&
      section("Failures", found.failures.length, h("ul", { class: "annotations" }, found.failures.map(failure))),
    found.drift && difference(found.id, history),
    trace(found, data),
    (found.annotations.length > 0 || !found.children) &&
      h(
        "div",
        { class: "evidence" },
        evidence(found, "impl", "Implementation", "the code"),
        evidence(found, "test", "Tests", "a test"),
      ),
    data.ambiguous?.total ? ambiguous(found.id, data.ambiguous) : undefined,
    path && suggestions(found.id, suggested?.path === path ? suggested : undefined),
    found.tasks.length > 0 && section("Tasks", found.tasks.length, taskTable(found.tasks)),
    details(found),
  ];
}

/**
 * @param {Detail} found
 * @param {boolean} hasLinks
 */
function heading(found, hasLinks) {
  const isUsual = hasLinks && !found.needs && !found.neededKinds && !found.children;
  return h(
    "article",
    { class: "card detail", "data-key": found.id },
    h("p", { class: "id" }, found.id),
    h("h1", { tabindex: -1 }, found.title),
    h("p", { class: "badges" }, standing(found, hasLinks, isUsual ? STATUS_WORDS[found.status] : undefined)),
    found.description
      ? found.description !== found.title && markdown(found.description)
      : h("p", { class: "quiet" }, "No description."),
    found.brokenLinks?.map(({ id, problem }) =>
      h("p", { class: "problem" }, `${LINK_PROBLEMS[problem]}: `, h("code", {}, id)),
    ),
    found.incomplete?.map((fault) => h("p", { class: "problem" }, `It ${fault}.`)),
  );
}

/** @param {Detail} found */
function details(found) {
  const needs = found.neededKinds ?? found.needs;
  const facts = {
    Type: found.type === "AR" ? "Architectural (AR)" : "Functional (FR)",
    Created: day(found.createdAt),
    Updated: day(found.updatedAt),
    "Defined at": place(found),
    ...(needs && { Needs: needs.join(", ") || "nothing" }),
    ...(found.neededKinds && found.lackingKinds && { Lacks: found.lackingKinds.join(", ") }),
    ...(found.waived && { "Waived because": found.waived }),
    ...(found.related && { Related: found.related.map(({ id, key }) => `${id} (${key})`).join(", ") }),
    ...(found.records && { "Other evidence": h("span", { class: "links" }, found.records.map(place)) }),
  };
  const pairs = [...Object.entries(facts), ...Object.entries(found.fields ?? {})];
  const items = pairs.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value)));
  return section("Details", undefined, h("dl", { class: "details" }, items));
}

/**
 * @req SCS-DRIFT-005
 * @param {string} id
 * @param {History} [history]
 */
function difference(id, history) {
  const line = (/** @type {string} */ text) => h({ "-": "del", "+": "ins" }[text.charAt(0)] ?? "span", {}, `${text}\n`);
  const changes = history?.difference?.changes.map(({ kind, name, commit, diff }) =>
    h(
      "li",
      {},
      h("p", {}, KINDS[kind], h("strong", {}, name), h("span", { class: "quiet" }, `against ${commit.slice(0, 10)}`)),
      h("pre", { class: "diff" }, diff.trimEnd().split("\n").map(line)),
    ),
  );
  const notes = history?.difference?.notes ?? [history?.problem ?? "Asking git…"];
  return section(
    "Since it was accepted",
    undefined,
    changes?.length ? h("ul", { class: "annotations" }, changes) : null,
    notes.map((note) => h("p", {}, note)),
    h(
      "p",
      { class: "quiet" },
      "Once you have reviewed the change, run ",
      h("code", {}, `sdd-coverage accept ${shellArguments([id])}`),
    ),
  );
}

/**
 * @param {Detail} found
 * @param {string} type
 * @param {string} label
 * @param {string} target
 */
function evidence(found, type, label, target) {
  const rows = found.annotations.filter((annotation) => annotation.type === type);
  const files = [...Map.groupBy(rows, ({ file }) => file)].map(([file, own]) => [
    h("h3", {}, h("a", { href: toSource(file) }, h("code", {}, file))),
    h("ul", { class: "annotations" }, own.map(annotation)),
  ]);
  const advice = found.children
    ? ["None of its own. Its children count for it."]
    : ["None yet. Put ", h("code", {}, `@req ${found.id}`), ` in a comment on ${target}.`];
  return section(label, rows.length, rows.length ? files.flat() : h("p", { class: "quiet" }, advice));
}

/** @param {Annotation} found */
const annotation = (found) =>
  h(
    "li",
    {},
    h(
      "p",
      {},
      found.symbol && h("strong", {}, found.symbol),
      h("a", { href: toSource(found.file, found.line) }, `line ${found.line}`),
      evidenceBadges(found),
    ),
    found.snippet && snippet(found),
  );

/**
 * @req SCS-WEB-011
 * @param {string} id
 * @param {import("./api.js").Listing<Annotation>} listing
 */
function ambiguous(id, { rows, total }) {
  const row = (/** @type {Annotation} */ found) => h("li", {}, sourceLink(found), h("span", {}, found.symbol));
  return section(
    "Ambiguous references",
    total,
    h(
      "p",
      { class: "quiet" },
      "These name an id that several features have, and count for none. If one means this requirement, write ",
      h("code", {}, id),
      ", or put ",
      h("code", {}, "Feature: NAME"),
      " in a comment in its file.",
    ),
    h("ul", { class: "notes" }, rows.map(row)),
    total > rows.length && h("p", { class: "quiet" }, `And ${number(total - rows.length)} more.`),
  );
}

/**
 * @req SCS-RES-004
 * @param {import("./api.js").Failure} found
 */
const failure = (found) =>
  h("li", {}, h("p", {}, h("strong", {}, found.name), place(found)), h("pre", {}, found.message));
