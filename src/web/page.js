// The whole page, as a function of the state.

import { detail } from "./detail.js";
import { h } from "./dom.js";
import { orphans } from "./orphans.js";
import { counted, icon, number, place, placeholder } from "./parts.js";
import { requirements } from "./requirements.js";
import { href, PAGE_SIZE } from "./route.js";
import { summary } from "./summary.js";
import { tasks } from "./tasks.js";
import { isDark } from "./theme.js";

/** @typedef {import("./api.js").Data} Data */
/** @typedef {import("./api.js").Scan} Scan */
/**
 * @typedef {object} State
 * @property {boolean} offline
 * @property {Scan} [scan]
 * @property {Data} [data] the latest that could be loaded
 * @property {number} [loadedRevision]
 * @property {import("./api.js").ApiError} [problem] why the latest load failed
 */

const DOWNLOADS = { HTML: ["html", "html"], Markdown: ["markdown", "md"], CSV: ["csv", "csv"] };

/** @param {State} state */
export const title = ({ data }) =>
  `${data ? `${data.route.id || `${data.stats.coverage}%`} · ` : ""}Requirements coverage`;

/** @param {State} state */
export const page = (state) =>
  h("body", {}, header(state), h("main", {}, h("div", { id: "alerts", role: "alert" }, alert(state)), content(state)));

/** @param {State} state */
function header({ offline, scan, data }) {
  const [tone, words] = offline
    ? ["bad", "Offline"]
    : ({ scanning: ["info", "Scanning"], failed: ["bad", "Scan failed"], completed: ["good", "Live"] }[
        scan?.status ?? ""
      ] ?? ["plain", "Connecting"]);
  const last = (scan?.status === "completed" && scan.completedAt) || data?.stats.lastScanAt;
  return h(
    "header",
    {},
    h(
      "a",
      { class: "brand", href: "./" },
      h("img", { src: "web/icon.svg", alt: "", width: 26, height: 26 }),
      "sdd-coverage",
    ),
    h("p", { class: `pulse ${tone}`, role: "status", id: "scan-status" }, words),
    h(
      "p",
      { class: "last-scan" },
      last && ["Last scan ", h("time", { datetime: last }, new Date(last).toLocaleTimeString())],
    ),
    h("button", { type: "button", id: "rescan", class: "button" }, icon("refresh"), h("span", {}, "Rescan")),
    h(
      "button",
      { type: "button", id: "theme", class: "button", "aria-label": `Use the ${isDark() ? "light" : "dark"} theme` },
      icon(isDark() ? "sun" : "moon"),
    ),
  );
}

/**
 * @req SCS-WEB-004
 * @param {State} state
 */
function alert({ offline, scan, data, problem }) {
  const banner = (/** @type {string} */ heading, /** @type {import("./dom.js").Child[]} */ ...rest) =>
    h("div", { class: "banner" }, icon("warning"), h("div", {}, h("strong", {}, heading), rest));
  if (offline)
    return banner("The daemon is not answering.", " What you see may be out of date. This page reconnects by itself.");
  if (scan?.error)
    return banner(
      "The scan failed.",
      data && " Showing the last good data until this is mended:",
      h("pre", {}, scan.error),
    );
  return (
    problem &&
    problem.status !== 503 &&
    banner("This view could not be loaded.", ` ${problem.message} `, h("a", { href: "./" }, "Start over"))
  );
}

/** @param {State} state */
function content({ offline, scan, data, problem }) {
  if (data?.route.id) return detail(data);
  if (data) return overview(data, scan);
  if (offline || scan?.error || (problem && problem.status !== 503)) {
    return placeholder(
      "h1",
      "Nothing to show yet",
      h("p", {}, "The page fills in as soon as the problem above is gone."),
    );
  }
  const total = scan?.filesTotal;
  return placeholder(
    "h1",
    scan?.status === "scanning" ? "Building the first index" : "Loading",
    h("progress", {
      "aria-label": "Files checked",
      max: total || undefined,
      value: total ? scan.filesChecked : undefined,
    }),
    total ? h("p", {}, `${number(scan.filesChecked)} of ${counted(total, "file")}`) : null,
  );
}

/**
 * @param {Data} data
 * @param {Scan} [scan]
 */
function overview(data, scan) {
  const notes = h("div", { id: "notes" }, orphans(data), warnings(scan?.warnings ?? []));
  if (data.stats.requirements.total === 0) return [firstSteps(), notes];
  const tab = (
    /** @type {string} */ view,
    /** @type {string} */ label,
    /** @type {number} */ count,
    /** @type {unknown} */ shown,
  ) =>
    h(
      "a",
      { href: href({ view, page: "" }), "aria-current": shown ? "page" : undefined },
      label,
      h("span", { class: "count" }, number(count)),
    );
  const downloads = Object.entries(DOWNLOADS).map(([label, [format, extension]]) =>
    h("a", { href: `report?format=${format}`, download: `traceability.${extension}` }, label),
  );
  return [
    h("h1", { class: "unseen", tabindex: -1 }, "Requirements coverage"),
    summary(data),
    notes,
    h(
      "section",
      { class: "card", id: "list", tabindex: -1, "aria-label": data.tasks ? "Tasks" : "Requirements" },
      h(
        "div",
        { class: "list-head" },
        h(
          "nav",
          { "aria-label": "Lists" },
          tab("", "Requirements", data.stats.requirements.total, data.requirements),
          tab("tasks", "Tasks", data.stats.tasks.total, data.tasks),
        ),
        h("p", { class: "downloads" }, "Download the matrix", downloads),
      ),
      data.requirements && requirements(data.route, data.requirements),
      data.tasks && tasks(data.route, data.tasks),
    ),
  ];
}

/** @param {Scan["warnings"]} all */
function warnings(all) {
  const items = all.slice(0, PAGE_SIZE).map((warning) => h("li", {}, place(warning), h("span", {}, warning.message)));
  const more =
    all.length > items.length &&
    h("p", {}, `Showing the first ${items.length}. `, h("code", {}, "sdd-coverage scan"), " prints them all.");
  return (
    all.length > 0 &&
    h(
      "details",
      { class: "card panel", id: "warnings" },
      h("summary", {}, h("strong", {}, counted(all.length, "warning"))),
      h("ul", {}, items),
      more,
    )
  );
}

function firstSteps() {
  const step = (/** @type {string} */ words, /** @type {string} */ example) =>
    h("li", {}, words, h("pre", {}, example));
  return placeholder(
    "h1",
    "No requirements yet",
    h(
      "ol",
      {},
      step(
        "Add one to requirements.yaml:",
        "requirements:\n  - id: FR-APP-001\n    title: Sign in\n    description: A user MUST be able to sign in.",
      ),
      step("Name it in a comment on its code, and on a test:", "// @req FR-APP-001"),
    ),
    h("p", {}, "This page changes as you save."),
  );
}
