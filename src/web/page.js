// The whole page, as a function of the state.

import { band } from "./band.js";
import { changes } from "./changes.js";
import { detail } from "./detail.js";
import { h } from "./dom.js";
import { files } from "./files.js";
import { historyPath } from "./load.js";
import { orphans, warnings } from "./notes.js";
import { counted, icon, number, placeholder } from "./parts.js";
import { requirements } from "./requirements.js";
import { href } from "./route.js";
import { source } from "./source.js";
import { tasks } from "./tasks.js";
import { isDark } from "./theme.js";
import { tokenForm } from "./token.js";

/** @typedef {import("./load.js").Data} Data */
/** @typedef {import("./api.js").Scan} Scan */
/**
 * @typedef {object} State
 * @property {boolean} offline
 * @property {Scan} [scan]
 * @property {Data} [data] the latest that could be loaded
 * @property {string} [loaded] the revision and the error that `data` is of
 * @property {import("./api.js").History} [history]
 * @property {import("./api.js").Slow<import("./api.js").Suggestions>} [suggestions]
 * @property {import("./api.js").ApiError} [problem] why the latest load failed
 */

/** @type {Record<string, string>} */
const VIEWS = {
  requirements: "Requirements",
  tasks: "Tasks",
  files: "Files",
  changes: "Changes",
  orphans: "Orphans",
  warnings: "Warnings",
};
const DOWNLOADS = { HTML: ["html", "html"], Markdown: ["markdown", "md"], CSV: ["csv", "csv"] };

/** @param {State} state */
export function title({ offline, scan, data }) {
  const trouble =
    (scan?.error && "Scan failed") || (offline && data && "Offline") || (data?.summary.passes === false && "Failing");
  const coverage = data?.summary.coverage;
  const subject = data?.route.file || data?.route.id || (coverage !== undefined && `${coverage}%`);
  return [trouble && `⚠ ${trouble}`, subject, data?.summary.project, "Requirements coverage"]
    .filter(Boolean)
    .join(" · ");
}

/** @param {State} state */
const isLocked = (state) => state.problem?.status === 401;

/** @param {State} state */
export const page = (state) =>
  h(
    "body",
    {},
    header(state),
    h(
      "main",
      { id: "main" },
      h("div", { id: "alerts", role: "alert" }, !isLocked(state) && alert(state)),
      isLocked(state) ? tokenForm() : content(state),
    ),
  );

/** @param {State} state */
function header(state) {
  const { offline, scan, data } = state;
  const [tone, words] = offline
    ? ["bad", isLocked(state) ? "Locked" : "Offline"]
    : ({ scanning: ["info", "Scanning"], failed: ["bad", "Scan failed"], completed: ["good", "Live"] }[
        scan?.status ?? ""
      ] ?? ["plain", "Connecting"]);
  const last = (scan?.status === "completed" && scan.completedAt) || data?.stats.lastScanAt;
  return h(
    "header",
    {},
    h("a", { id: "skip", class: "button", href: "#main" }, "Skip to the content"),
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
      h("pre", { tabindex: 0 }, scan.error),
    );
  return (
    problem &&
    problem.status !== 503 &&
    banner("This view could not be loaded.", ` ${problem.message} `, h("a", { href: "./" }, "Start over"))
  );
}

/** @param {State} state */
function content(state) {
  const { offline, scan, data, problem } = state;
  const history = data && state.history?.path === historyPath(data) ? state.history : undefined;
  if (data?.route.file) return source(data);
  if (data?.route.id) return detail(data, scan?.warnings ?? [], history, state.suggestions);
  if (data) return overview(data, { ...state, history });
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
 * @param {State} state
 */
function overview(data, { scan, offline, history }) {
  const { route, stats } = data;
  const warned = scan?.warnings ?? [];
  const orphanCount = stats.annotations.orphans + stats.tasks.orphans;
  const isEmpty = stats.requirements.total + stats.tasks.total === 0 && !stats.requirements.uncounted;
  if (isEmpty && orphanCount + warned.length === 0) return firstSteps("h1");
  /** @type {Record<string, number>} */
  const counts = {
    requirements: stats.requirements.total,
    tasks: stats.tasks.total,
    orphans: orphanCount,
    warnings: warned.length,
  };
  const isShown = (/** @type {string} */ view) => counts[view] !== 0 || view === "requirements" || view === route.view;
  const tabs = Object.entries(VIEWS)
    .filter(([view]) => isShown(view))
    .map(([view, label]) =>
      h(
        "a",
        {
          href: href({ view, page: "", q: "", open: "" }),
          "data-key": view,
          "aria-current": view === route.view && "page",
        },
        label,
        counts[view] !== undefined && h("span", { class: "count" }, number(counts[view])),
      ),
    );
  const downloads = Object.entries(DOWNLOADS).map(([label, [format, extension]]) =>
    h("a", { href: `report?format=${format}`, download: `traceability.${extension}` }, label),
  );
  return [
    band(data, !offline),
    h(
      "section",
      { class: "card", id: "list", tabindex: -1, "aria-label": `List of ${route.view}` },
      h("nav", { class: "tabs", "aria-label": "Lists" }, tabs),
      data.requirements && (isEmpty ? firstSteps("h2") : requirements(data, data.requirements)),
      data.tasks && tasks(route, data.tasks),
      data.folders && files(route, data.folders),
      data.orphans && orphans(route, data.orphans),
      route.view === "changes" && changes(route, history),
      route.view === "warnings" && warnings(route, warned),
      h("p", { class: "downloads" }, "Download the matrix", downloads),
    ),
  ];
}

/** @param {string} level the tag of its heading */
function firstSteps(level) {
  const step = (/** @type {string} */ words, /** @type {string} */ example) =>
    h("li", {}, words, h("pre", {}, example));
  return placeholder(
    level,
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
