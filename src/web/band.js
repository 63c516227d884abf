// The band at the top: the verdict, the totals, and the next step.

import { badge } from "./badges.js";
import { h } from "./dom.js";
import { bar, COVERAGES, counted, icon, isLinked, number, withCode } from "./parts.js";
import { only } from "./route.js";

/** @typedef {import("./load.js").Data} Data */

const MAX_REASONS = 5;

/** @type {Record<string, string>} */
const WORDS = {
  failed: "failing",
  stale: "stale",
  changed: "with changed code",
  overclaimed: "marked done, but not linked to code",
  links: "with a broken link",
  unread: "not read",
  unreviewed: "never reviewed",
  removed: "removed since accepted",
  undelivered: "ticked with a file absent",
  outdated: "changed since their tests ran",
  unrun: "not run by their own tests",
};

/**
 * @req SCS-WEB-006, SCS-WEB-009
 * @param {Data} data
 * @param {boolean} isCurrent
 */
export function band(data, isCurrent) {
  const { project, passes, reasons, coverage, headline } = data.summary;
  const hasLinks = coverage !== undefined;
  const tone = isCurrent && hasLinks ? (passes ? "good" : "bad") : "plain";
  const words = `${isCurrent ? "would" : "last known to"} ${passes ? "pass" : "fail"}`;
  const more = reasons.length > MAX_REASONS ? [`and ${number(reasons.length - MAX_REASONS)} more`] : [];
  const why = [...reasons.slice(0, MAX_REASONS).map(brief), ...more].join("; ");
  return h(
    "section",
    { id: "verdict", class: `card ${tone}`, "aria-label": "Verdict", "data-leads-to-list": true },
    h(
      "div",
      { class: "judgement" },
      h("h1", { tabindex: -1 }, project),
      !hasLinks && h("p", {}, headline),
      h(
        "p",
        { class: "outcome" },
        h("strong", { role: "status" }, icon(passes ? "check" : "cross"), h("code", {}, "scan --strict"), ` ${words}`),
        why && `: ${why}`,
      ),
      facts(data),
    ),
    hasLinks ? totals(data, coverage) : evidence(data.summary.evidence),
    advice(data.summary),
  );
}

/**
 * Shortens a reason for the page: drops the gate's name, and any long list of ids, which the filters
 * show better. `gate --strict failed: 4 orphans (A, B, C, D)` becomes `4 orphans`.
 * @param {string} reason
 */
const brief = (reason) => reason.replace("gate --strict failed: ", "").replace(/^(\d+ [a-z ]+) \(.{20,}\)$/, "$1");

/**
 * @req SCS-WEB-002
 * @param {Data} data
 * @param {number} coverage
 */
function totals({ stats, summary }, coverage) {
  const { total, byStatus } = stats.requirements;
  const { covered, partial, missing } = byStatus;
  const figure = (/** @type {import("./api.js").Coverage} */ status) =>
    h(
      "a",
      { href: only({ status }) },
      badge(byStatus[status] ? status : "unlinked", `${number(byStatus[status])} ${status}`),
    );
  return h(
    "div",
    { class: "totals" },
    h("p", {}, h("strong", {}, `${coverage}%`), ` ${number(covered)} of ${number(total)} covered`),
    // A full green bar would say that all is well.
    bar(coverage === 100 && !summary.passes ? { doubted: total } : { covered, partial, missing }),
    h("p", { class: "figures" }, COVERAGES.map(figure)),
  );
}

/**
 * What the tasks say, for a project that has no coverage yet.
 * @req SCS-WEB-013
 * @param {import("./api.js").Evidence} found
 */
function evidence({ tasks, ticked, files, tests }) {
  /** @type {[string, number, number, Partial<import("./route.js").Route>][]} */
  const shares = [
    ["Tasks ticked", ticked, tasks, { task: "done" }],
    ["Files there", files.named - files.absent, files.named, files.absent ? { undelivered: "true" } : { task: "done" }],
    ["Tests there", tests.named - tests.absent, tests.named, tests.absent ? { undelivered: "true" } : { task: "done" }],
  ];
  const figures = shares
    .filter(([, , whole]) => whole > 0)
    .map(([label, part, whole, filter]) =>
      h(
        "a",
        { href: only({ view: "tasks", ...filter }) },
        h("span", {}, h("strong", {}, number(part)), ` of ${number(whole)} `),
        bar({ claimed: part, untraced: whole - part }),
        label,
      ),
    );
  return figures.length > 0 && h("div", { class: "shares" }, figures);
}

/**
 * What needs attention, and what is not counted. Each leads to its list.
 * @param {Data} data
 */
function facts({ stats, summary }) {
  const count = (/** @type {[string, number]} */ [kind, total]) => {
    const isClaim = kind === "overclaimed" && !isLinked(summary);
    const look = badge(isClaim ? "claimed" : kind, `${number(total)} ${WORDS[kind] ?? kind}`);
    // A removed requirement has no row in any list, and `scan` names it.
    if (kind === "removed") return look;
    const filter = { unread: { view: "warnings" }, undelivered: { view: "tasks", undelivered: "true" } }[kind];
    return h("a", { href: only(filter ?? { attention: kind }), "data-key": kind }, look);
  };
  const uncounted = Object.entries(stats.requirements.uncounted ?? {});
  return h(
    "p",
    { class: "attention" },
    Object.entries(stats.attention)
      .filter(([, total]) => total > 0)
      .map(count),
    uncounted.map(([state, total]) => h("a", { href: only({ state }) }, `${number(total)} ${state}, not counted`)),
    stats.results &&
      h("span", {}, `${number(stats.results.linked)} of ${counted(stats.results.cases, "test case")} linked`),
    stats.execution && h("span", {}, `${number(stats.execution.run ?? 0)} with code that ran`),
  );
}

/**
 * @req SCS-WEB-013
 * @param {import("./api.js").Summary} summary
 */
const advice = ({ cause, next, coverage }) =>
  cause &&
  h(
    "details",
    // On a phone the advice is folded, unless it is all that we have to say.
    { class: "advice", open: !isLinked({ coverage }) || matchMedia("(min-width: 48.01rem)").matches },
    h("summary", {}, "What to do next"),
    h("p", {}, h("strong", {}, "Main cause "), withCode(cause)),
    h(
      "p",
      {},
      h("strong", {}, "Next "),
      h("code", { class: "command" }, `sdd-coverage ${next.command}`),
      ` ${next.purpose}`,
    ),
  );
