// The project at a glance.

import { h } from "./dom.js";
import { badge, bar, COVERAGES, counted, number } from "./parts.js";
import { only, toggled } from "./route.js";

/** The most letters of an area's name that fit in the narrow column. */
const SHORT_NAME = 7;

/**
 * @req SCS-WEB-002
 * @param {import("./api.js").Data} data
 */
export function summary({ route, stats, areas, verdict }) {
  const { total, byType, byStatus, uncounted = {} } = stats.requirements;
  const figure = (/** @type {import("./api.js").Coverage} */ status) =>
    h(
      "div",
      {},
      h("dt", {}, badge(status)),
      h(
        "dd",
        {},
        h("a", { href: only({ status }), "aria-label": `${byStatus[status]} ${status}` }, number(byStatus[status])),
      ),
    );
  const area = (/** @type {import("./api.js").Area} */ counts) => {
    const pressed = route.area.split(",").includes(counts.area);
    const content = [h("span", {}, counts.area || "Other"), coverageBar(counts), h("span", {}, `${counts.coverage}%`)];
    const filter = { type: "button", "aria-pressed": `${pressed}`, "data-href": toggled("area", counts.area) };
    const title = `${counts.covered} covered, ${counts.partial} partial, ${counts.missing} missing`;
    return h(
      "li",
      { "data-key": counts.area, title },
      counts.area ? h("button", filter, content) : h("div", {}, content),
    );
  };
  return h(
    "div",
    { id: "summary" },
    h(
      "section",
      { class: "card totals", "aria-label": "Coverage", "data-leads-to-list": true },
      ring(stats.coverage, !verdict.passes && stats.coverage === 100),
      h(
        "div",
        {},
        h("h2", {}, `${number(byStatus.covered)} of ${counted(total, "requirement")} covered`),
        h(
          "p",
          { class: "quiet types" },
          h("a", { href: only({ type: "FR" }) }, `${number(byType.FR)} functional (FR)`),
          h("a", { href: only({ type: "AR" }) }, `${number(byType.AR)} architectural (AR)`),
          Object.entries(uncounted).map(([state, count]) =>
            h("a", { href: only({ state }) }, `${number(count)} ${state}, not counted`),
          ),
          stats.results &&
            h("span", {}, `${number(stats.results.linked)} of ${counted(stats.results.cases, "test case")} linked`),
          stats.execution && h("span", {}, `${number(stats.execution.run ?? 0)} with code that ran`),
        ),
      ),
      h("div", { class: "breakdown" }, coverageBar(byStatus), h("dl", {}, COVERAGES.map(figure))),
    ),
    areas.some((counts) => counts.area) &&
      h(
        "section",
        {
          class: areas.some(({ area }) => area.length > SHORT_NAME) ? "card areas long-names" : "card areas",
          "aria-label": "Coverage by area",
        },
        h("h2", {}, "By area"),
        h("ul", {}, areas.map(area)),
      ),
  );
}

/**
 * @param {number} percent
 * @param {boolean} misleads a full green ring would say that all is well
 */
function ring(percent, misleads) {
  const circle = { cx: 50, cy: 50, r: 45, pathLength: 100 };
  return h(
    "div",
    {
      class: misleads ? "ring doubted" : "ring",
      role: "progressbar",
      "aria-label": "Coverage",
      "aria-valuenow": percent,
    },
    h(
      "svg",
      { viewBox: "0 0 100 100", "aria-hidden": "true" },
      h("circle", circle),
      percent > 0 && h("circle", { ...circle, "stroke-dasharray": `${percent} 100` }),
    ),
    h("span", {}, `${percent}%`),
  );
}

/** @param {Record<import("./api.js").Coverage, number>} counts */
const coverageBar = ({ covered, partial, missing }) => bar({ covered, partial, missing });
