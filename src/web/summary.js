// The project at a glance.

import { h } from "./dom.js";
import { badge, COVERAGES, counted, number } from "./parts.js";
import { toggled } from "./route.js";

/**
 * @req SCS-WEB-002
 * @param {import("./api.js").Data} data
 */
export function summary({ route, stats, areas }) {
  const { total, byType, byStatus } = stats.requirements;
  const figure = (/** @type {import("./api.js").Coverage} */ status) =>
    h("div", {}, h("dt", {}, badge(status)), h("dd", {}, number(byStatus[status])));
  const area = (/** @type {import("./api.js").Area} */ counts) => {
    const pressed = route.area.split(",").includes(counts.area);
    const content = [
      h("span", {}, counts.area || "Other"),
      bar(counts, counts.total),
      h("span", {}, `${counts.coverage}%`),
    ];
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
      { class: "card totals", "aria-label": "Coverage" },
      ring(stats.coverage),
      h(
        "div",
        {},
        h("h2", {}, `${number(byStatus.covered)} of ${counted(total, "requirement")} covered`),
        h(
          "p",
          { class: "quiet types" },
          h("span", {}, `${number(byType.FR)} functional (FR)`),
          h("span", {}, `${number(byType.AR)} architectural (AR)`),
          stats.results &&
            h("span", {}, `${number(stats.results.linked)} of ${counted(stats.results.cases, "test case")} linked`),
        ),
      ),
      h("div", { class: "breakdown" }, bar(byStatus, total), h("dl", {}, COVERAGES.map(figure))),
    ),
    areas.some((counts) => counts.area) &&
      h(
        "section",
        { class: "card areas", "aria-label": "Coverage by area" },
        h("h2", {}, "By area"),
        h("ul", {}, areas.map(area)),
      ),
  );
}

/** @param {number} percent */
function ring(percent) {
  const circle = { cx: 50, cy: 50, r: 45, pathLength: 100 };
  return h(
    "div",
    { class: "ring", role: "progressbar", "aria-label": "Coverage", "aria-valuenow": percent },
    h(
      "svg",
      { viewBox: "0 0 100 100", "aria-hidden": "true" },
      h("circle", circle),
      percent > 0 && h("circle", { ...circle, "stroke-dasharray": `${percent} 100` }),
    ),
    h("span", {}, `${percent}%`),
  );
}

/**
 * Drawn with attributes, since the page's policy allows no inline style.
 * @param {Record<import("./api.js").Coverage, number>} counts
 * @param {number} total
 */
function bar(counts, total) {
  let end = 0;
  const segments = COVERAGES.map((status) => {
    end += counts[status];
    return h("rect", { class: status, x: end - counts[status], width: counts[status], height: 1 });
  });
  return h(
    "svg",
    { class: "bar", viewBox: `0 0 ${total} 1`, preserveAspectRatio: "none", "aria-hidden": "true" },
    segments,
  );
}
