// The project as a picture: a block of squares for each feature, area or document, with the worst first.

import { h } from "./dom.js";
import { breakable, counted, isLinked, number } from "./parts.js";
import { href, only, PAGE_SIZE } from "./route.js";

/** @typedef {import("./api.js").Group} Group */

/** A row has this many squares. The CSS fits a row to its width, so a small project gets large squares. */
const [MIN_COLUMNS, MAX_COLUMNS] = [12, 24];
/** In a large project, one square stands for several requirements. */
const MAX_SQUARES = 5 * MAX_COLUMNS;
/** A square and the gap after it take this many units. */
const STEP = 12;
const SIDE = 8;

/** Each kind has its own shape, so that no colour is needed: crossed, empty, half full, or full. */
const KINDS = {
  failing: { label: "Covered, but failing", fill: `l${SIDE} ${SIDE}m0-${SIDE}l-${SIDE} ${SIDE}` },
  missing: { label: "Missing", fill: "" },
  partial: { label: "Partial", fill: `v${SIDE}h${SIDE}z` },
  covered: { label: "Covered", fill: `v${SIDE}h${SIDE}v-${SIDE}z` },
  unlinked: { label: "Not linked", fill: "" },
  claimed: { label: "Marked done", fill: `v${SIDE}h${SIDE}z` },
};

/** @typedef {[keyof typeof KINDS, number][]} Counts */

/**
 * With no links, every requirement is missing, and only the tasks tell them apart.
 * @param {Group} group
 * @param {boolean} hasLinks
 * @returns {Counts}
 */
const countsOf = ({ missing, partial, covered, failing, overclaimed }, hasLinks) =>
  hasLinks
    ? [
        ["failing", failing],
        ["missing", missing],
        ["partial", partial],
        ["covered", covered - failing],
      ]
    : [
        ["unlinked", missing - overclaimed],
        ["claimed", overclaimed],
      ];

/**
 * @req SCS-WEB-010
 * @param {import("./load.js").Data} data
 */
export function picture({ route, summary }) {
  const hasLinks = isLinked(summary);
  // A group may have only tasks. Without links, those are all the evidence that there is.
  const groups = summary.groups.filter(({ total }) => total > 0 || !hasLinks);
  if (!groups[0]) return undefined;
  const largest = groups.reduce((most, { total }) => Math.max(most, total), 0);
  const perSquare = Math.ceil(largest / MAX_SQUARES);
  const scale = { perSquare, columns: Math.min(Math.max(largest, MIN_COLUMNS), MAX_COLUMNS) };
  const shown = groups.filter(({ name }, at) => at < PAGE_SIZE || name === route.group);
  const isDrawn = (/** @type {number} */ at) => shown.some((group) => countsOf(group, hasLinks)[at]?.[1]);
  const key = countsOf(groups[0], hasLinks).map(
    ([kind], at) => isDrawn(at) && h("span", {}, squares([[kind, 1]], 1), KINDS[kind].label),
  );
  const heading = `${summary.groupedBy}s`;
  return h(
    "section",
    { id: "picture", "aria-label": heading },
    h("h2", {}, heading, h("span", { class: "quiet" }, " worst first")),
    h("p", { class: "key" }, key, perSquare > 1 && h("span", {}, `A square is up to ${perSquare} requirements`)),
    h(
      "ul",
      {},
      shown.map((group) =>
        h("li", { "data-key": group.name }, block(group, route.group === group.name, hasLinks, scale)),
      ),
      groups.length > shown.length && h("li", { class: "quiet" }, `And ${number(groups.length - shown.length)} more`),
    ),
  );
}

/**
 * @param {Group} group
 * @param {boolean} isChosen
 * @param {boolean} hasLinks
 * @param {{ perSquare: number, columns: number }} scale
 */
function block(group, isChosen, hasLinks, { perSquare, columns }) {
  const counts = countsOf(group, hasLinks).filter(([, count]) => count > 0);
  const inWords = counts.map(([kind, count]) => `${number(count)} ${KINDS[kind].label.toLowerCase()}`).join(", ");
  const { tasks, ticked, files, tests } = group.evidence;
  const absent = files.absent + tests.absent;
  return h(
    "button",
    {
      type: "button",
      title: `${group.name}: ${inWords || "only tasks"}`,
      "aria-pressed": group.total > 0 && `${isChosen}`,
      "data-href":
        group.total > 0
          ? href({ group: isChosen ? "" : group.name, page: "" })
          : only({ view: "tasks", q: group.name }),
    },
    h("span", { class: "name" }, breakable(group.name)),
    h(
      "span",
      { class: "share" },
      hasLinks ? `${number(group.covered)}/${number(group.total)}` : group.total > 0 && number(group.total),
    ),
    // Round up, so that a single gap among thousands still gets a square.
    squares(
      counts.map(([kind, count]) => [kind, Math.ceil(count / perSquare)]),
      columns,
    ),
    h("span", { class: "unseen" }, inWords),
    !hasLinks &&
      tasks > 0 &&
      h(
        "small",
        {},
        `${ticked} of ${counted(tasks, "task")} ticked`,
        absent > 0 && `, ${counted(absent, "file")} absent`,
      ),
  );
}

/**
 * @param {Counts} counts
 * @param {number} columns
 */
function squares(counts, columns) {
  const margin = (STEP - SIDE) / 2;
  if (counts.length === 0) return undefined;
  let drawn = 0;
  const paths = counts.flatMap(([kind, count]) => {
    const corners = Array.from({ length: count }, (_, at) => {
      const [column, row] = [(drawn + at) % columns, Math.floor((drawn + at) / columns)];
      return `M${column * STEP + margin} ${row * STEP + margin}`;
    });
    drawn += count;
    const draw = (/** @type {string} */ shape) => corners.map((corner) => corner + shape).join("");
    return [
      h("path", { class: `outline ${kind}`, d: draw(KINDS.covered.fill) }),
      h("path", { class: `fill ${kind}`, d: draw(KINDS[kind].fill) }),
    ];
  });
  const viewBox = `0 0 ${columns * STEP} ${Math.ceil(drawn / columns) * STEP}`;
  return h("svg", { class: "squares", viewBox, "aria-hidden": "true" }, paths);
}
