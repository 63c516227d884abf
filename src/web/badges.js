// The states of requirements, tasks and annotations: as badges, and as filters.

import { h } from "./dom.js";
import { counted, icon, number } from "./parts.js";
import { toggled } from "./route.js";

/** @typedef {import("./api.js").Requirement} Requirement */
/** @typedef {import("./route.js").Route} Route */

/**
 * The label, colour and icon of each state. The icon helps readers who cannot tell colours apart.
 * @req SCS-WEB-005
 * @type {Record<string, [string, string, import("./parts.js").Icon]>}
 */
const STATES = {
  covered: ["Covered", "good", "check"],
  partial: ["Partial", "warn", "half"],
  missing: ["Missing", "bad", "cross"],
  unlinked: ["Not linked", "plain", "ring"],
  claimed: ["Marked done", "info", "half"],
  weak: ["Weak guess", "warn", "warning"],
  open: ["Open", "plain", "ring"],
  in_progress: ["In progress", "info", "half"],
  done: ["Done", "good", "check"],
  stale: ["Stale text", "warn", "warning"],
  changed: ["Code changed", "warn", "warning"],
  passed: ["Tests pass", "good", "check"],
  failed: ["Tests fail", "bad", "cross"],
  skipped: ["Tests skipped", "plain", "ring"],
  unknown: ["No result", "plain", "ring"],
  flaky: ["Flaky", "warn", "refresh"],
  outdated: ["Outdated", "warn", "refresh"],
  run: ["Code ran", "good", "check"],
  others: ["Not run by its tests", "warn", "half"],
  unrun: ["Never ran", "warn", "warning"],
  overclaimed: ["Marked done", "warn", "warning"],
  links: ["Broken link", "bad", "warning"],
  unread: ["Not read", "bad", "warning"],
  unreviewed: ["Never reviewed", "plain", "ring"],
  removed: ["Removed", "warn", "warning"],
  undelivered: ["File absent", "warn", "warning"],
  untraced: ["No requirement", "plain", "ring"],
  orphan: ["Orphan", "warn", "warning"],
};

/**
 * @param {string | undefined} state
 * @param {string} [words] instead of its usual ones
 */
export function badge(state, words) {
  const look = state && STATES[state];
  return look && h("span", { class: `badge ${look[1]}` }, icon(look[2]), words ?? look[0]);
}

/**
 * The status of a requirement. In a project with no links, `missing` is no news, and is not red.
 * @req SCS-WEB-013
 * @param {Requirement} found
 * @param {boolean} hasLinks
 * @param {string} [words] replaces the usual label
 */
export function statusBadge(found, hasLinks, words) {
  if (found.state) return badge("untraced", `Not counted: ${found.state}`);
  return badge(hasLinks ? found.status : "unlinked", words);
}

/**
 * What needs attention about a requirement, apart from its code and its tests.
 * @param {Requirement} found
 * @param {boolean} hasLinks
 */
export const findingBadges = (found, hasLinks) => [
  badge(found.drift),
  found.overclaimed && badge(hasLinks ? "overclaimed" : "claimed"),
  found.unreviewed && badge("unreviewed"),
  found.brokenLinks && badge("links"),
];

/** @param {Requirement} found */
export const resultBadges = (found) => [
  (found.status === "covered" || found.verification !== "unknown") && badge(found.verification),
  found.flaky && badge("flaky"),
  found.outdated && badge("outdated"),
];

/** @param {Requirement} found */
export const executionBadge = (found) => found.execution !== "unknown" && badge(found.execution);

/**
 * All badges of a requirement.
 * @param {Requirement} found
 * @param {boolean} hasLinks
 * @param {string} [words] replaces the label of the status badge
 */
export const standing = (found, hasLinks, words) => [
  statusBadge(found, hasLinks, words),
  ...resultBadges(found),
  executionBadge(found),
  ...findingBadges(found, hasLinks),
];

/**
 * The badges of an annotation: its test's result, or how many lines of its code ran.
 * @req SCS-LINE-005
 * @param {import("./api.js").Annotation} found
 */
export const evidenceBadges = ({ result, flaky, linesRun = 0, linesTotal }) => [
  badge(result),
  flaky && badge("flaky"),
  linesTotal !== undefined &&
    badge(linesRun > 0 ? "run" : "unrun", `${number(linesRun)} of ${counted(linesTotal, "line")} ran`),
];

/**
 * A filter that takes any number of `values`.
 * @param {Route} route
 * @param {import("./route.js").Filter} filter
 * @param {string} label
 * @param {string[]} values
 */
export function chips(route, filter, label, values) {
  const chosen = route[filter].split(",");
  const all = values.map((value) => chip(STATES[value]?.[0] ?? value, chosen.includes(value), toggled(filter, value)));
  return h("div", { class: "chips", role: "group", "aria-label": label, "data-key": filter }, all);
}

/**
 * A filter that is either on or off.
 * @param {string} label
 * @param {boolean} isOn
 * @param {string} address where a press leads
 */
export const chip = (label, isOn, address) =>
  h(
    "button",
    { type: "button", class: "chip", "data-key": label, "aria-pressed": `${isOn}`, "data-href": address },
    label,
  );
