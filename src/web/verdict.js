// Whether the project would pass, and what needs attention.

import { h } from "./dom.js";
import { badge, number } from "./parts.js";
import { only } from "./route.js";

/** @type {Record<string, string>} */
const WORDS = {
  failed: "failing",
  stale: "stale",
  changed: "with changed code",
  overclaimed: "overclaimed",
  links: "with a broken link",
  unread: "not read",
  unreviewed: "never reviewed",
  removed: "removed since accepted",
  undelivered: "ticked with a file absent",
  outdated: "changed since their tests ran",
  unrun: "not run by their own tests",
};

/**
 * @req SCS-WEB-006
 * @param {import("./api.js").Data} data
 * @param {boolean} isCurrent
 */
export function verdict({ verdict: { project, passes, reasons }, stats }, isCurrent) {
  const count = (/** @type {[string, number]} */ [kind, total]) => {
    const look = badge(kind, `${number(total)} ${WORDS[kind] ?? kind}`);
    // A removed requirement has no row in the list, and `scan` names it.
    if (kind === "removed") return look;
    // Unread input has no row in the list of requirements, so its badge opens the warnings.
    return kind === "unread"
      ? h("button", { type: "button", "data-opens": "warnings" }, look)
      : h("a", { href: only({ attention: kind }), "data-key": kind }, look);
  };
  const counts = Object.entries(stats.attention).filter(([, total]) => total > 0);
  const tone = !isCurrent ? "plain" : passes ? "good" : "bad";
  const words = `${isCurrent ? "would" : "last known to"} ${passes ? "pass" : "fail"}`;
  return h(
    "section",
    { id: "verdict", class: `card ${tone}`, "aria-label": "Verdict" },
    h("h1", { tabindex: -1 }, project),
    h("p", { class: "outcome", role: "status" }, h("code", {}, "scan --strict"), ` ${words}`),
    reasons.length > 0 &&
      h(
        "ul",
        {},
        reasons.map((reason) => h("li", {}, brief(reason))),
      ),
    counts.length > 0 && h("p", { class: "attention", "data-leads-to-list": true }, counts.map(count)),
  );
}

/**
 * Shortens a reason for the page: drops the gate's name, and a list of four or more ids, which the
 * filters show better. `gate --strict failed: 4 orphans (A, B, C, D)` becomes `4 orphans`.
 * @param {string} reason
 */
const brief = (reason) =>
  reason.replace("gate --strict failed: ", "").replace(/^(\d+ [a-z ]+) \((?:[^,]*, ){3}.*\)$/, "$1");
