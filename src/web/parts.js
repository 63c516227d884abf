// The small pieces that several views share.

import { h } from "./dom.js";
import { href, offsetOf, PAGE_SIZE, toggledBranch, toRequirement, toSource } from "./route.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./route.js").Route} Route */

/** @type {import("./api.js").Coverage[]} */
export const COVERAGES = ["covered", "partial", "missing"];

const ICONS = {
  check: "M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5M5.25 8.25l2 2l3.5-4",
  half: "M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5v12.5M6.5 2.5v11M5 3v10M3.5 4.5v7",
  cross: "M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5M6 6l4 4M10 6l-4 4",
  ring: "M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.01",
  refresh: "M13.5 8a5.5 5.5 0 1 1-1.8-4.07M12.25 1.5v3h-3",
  moon: "M13.5 9.5a5.75 5.75 0 1 1-7-7a5 5 0 0 0 7 7",
  sun: "M8 5.25a2.75 2.75 0 1 0 0 5.5a2.75 2.75 0 0 0 0-5.5M8 1v1.5M8 13.5v1.5M1 8h1.5M13.5 8h1.5M3 3l1 1M12 12l1 1M3 13l1-1M12 4l1-1",
  search: "M7 2.25a4.75 4.75 0 1 0 0 9.5a4.75 4.75 0 0 0 0-9.5M10.5 10.5l3.5 3.5",
  back: "M13 8h-10M7 4l-4 4l4 4",
  closed: "M6 3.5l4.5 4.5l-4.5 4.5",
  opened: "M3.5 6l4.5 4.5l4.5-4.5",
  asc: "M8 13v-10M4.5 6.5l3.5-3.5l3.5 3.5",
  desc: "M8 3v10M4.5 9.5l3.5 3.5l3.5-3.5",
  unsorted: "M5 6l3-3l3 3M5 10l3 3l3-3",
};

/** @typedef {keyof typeof ICONS} Icon */

/** @param {Icon} name */
export const icon = (name) =>
  h("svg", { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" }, h("path", { d: ICONS[name] }));

/**
 * Whether any annotation names a requirement. Until one does, the API gives no percentage.
 * @param {Pick<import("./api.js").Summary, "coverage">} summary
 */
export const isLinked = ({ coverage }) => coverage !== undefined;

/** @param {number} value */
export const number = (value) => value.toLocaleString();

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

// In UTC, so that a date written without a time shows as that date everywhere.
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone: "UTC" });

/** @param {string} timestamp */
export const day = (timestamp) => h("time", { datetime: timestamp, title: timestamp }, DAY.format(new Date(timestamp)));

/**
 * A path or a name that wraps between its parts, and not in the middle of one.
 * @param {string} name
 */
export const breakable = (name) => name.split(/(?<=[/_])/).flatMap((part) => [part, h("wbr")]);

/** @param {Partial<import("./api.js").Place>} where */
export const place = ({ file, line }) => file && h("code", { class: "place" }, line ? `${file}:${line}` : file);

/**
 * Says which rows of a list are shown, and links to the previous and the next page.
 * @param {Route} route
 * @param {import("./api.js").Listing<unknown>} listing
 */
export function pager(route, { rows, total }) {
  const offset = offsetOf(route);
  const link = (/** @type {string} */ words, /** @type {number} */ step) =>
    h("a", { class: "button", "data-key": words, href: href({ page: `${offset / PAGE_SIZE + 1 + step}` }) }, words);
  return h(
    "div",
    { class: "pager", id: "pager" },
    h(
      "p",
      { role: "status" },
      rows.length ? `${number(offset + 1)}–${number(offset + rows.length)} of ${number(total)}` : "No rows",
    ),
    offset > 0 && link("Previous", -1),
    offset + rows.length < total && link("Next", 1),
  );
}

/**
 * A message that is shown in place of content, for example when a list is empty.
 * @param {string} level a heading's tag
 * @param {string} heading
 * @param {...Child} rest
 */
export const placeholder = (level, heading, ...rest) =>
  h("div", { class: "placeholder", "data-key": heading }, h(level, { tabindex: -1 }, heading), rest);

/** @param {import("./api.js").Place} where */
export const sourceLink = (where) => h("a", { href: toSource(where.file, where.line) }, place(where));

/** @param {string} id */
export const requirementLink = (id) => h("a", { class: "id", href: toRequirement(id) }, id);

/**
 * An id whose feature is set apart, so that a narrow column can give that a line of its own.
 * @param {string} id
 */
export function idParts(id) {
  const end = id.lastIndexOf("/") + 1;
  return [end > 0 && h("span", { class: "feature" }, id.slice(0, end)), id.slice(end)];
}

/**
 * Our own sentences put commands and ids in backticks. This shows those as code.
 * @param {string} sentence
 */
export const withCode = (sentence) => sentence.split("`").map((part, at) => (at % 2 ? h("code", {}, part) : part));

/**
 * @param {string} address
 * @param {string} words
 */
export const backLink = (address, words) => h("a", { class: "back", id: "back", href: address }, icon("back"), words);

/**
 * @param {Route} route
 * @param {string} label
 */
export const searchBox = (route, label) =>
  h(
    "search",
    {},
    icon("search"),
    h("input", { id: "search", type: "search", value: route.q, placeholder: `${label} ( / )`, "aria-label": label }),
  );

/**
 * The indentation of a row in a tree, and the button that opens it.
 * @param {number} depth
 * @param {{ name: string, isOpen: boolean } | false | undefined} branch
 */
export const twig = (depth, branch) => [
  ...Array.from({ length: depth }, () => h("span", { class: "indent" })),
  branch
    ? h(
        "button",
        {
          type: "button",
          class: "twig",
          "aria-expanded": `${branch.isOpen}`,
          "aria-label": `Contents of ${branch.name}`,
          "data-href": toggledBranch(branch.name),
        },
        icon(branch.isOpen ? "opened" : "closed"),
      )
    : h("span", { class: "twig" }),
];

/**
 * @param {string} heading
 * @param {number | undefined} count
 * @param {...(Child | Child[])} content
 */
export const section = (heading, count, ...content) =>
  h(
    "section",
    { class: "card part", "aria-label": heading, "data-key": heading },
    h("h2", {}, heading, count !== undefined && h("span", { class: "count" }, number(count))),
    ...content,
  );

/**
 * A stacked bar. It is an SVG, because the page's Content Security Policy forbids inline styles.
 * @param {Record<string, number>} parts the length of each segment, by its CSS class
 */
export function bar(parts) {
  let end = 0;
  const segments = Object.entries(parts).map(([name, width]) => {
    end += width;
    return h("rect", { class: name, x: end - width, width, height: 1 });
  });
  return h(
    "svg",
    { class: "bar", viewBox: `0 0 ${end} 1`, preserveAspectRatio: "none", "aria-hidden": "true" },
    segments,
  );
}

/**
 * The `words` as a shell's arguments. If one needs quotes, `--` comes first, since it may start with a dash.
 * @param {string[]} words
 */
export function shellArguments(words) {
  const isPlain = (/** @type {string} */ word) => /^[\p{L}\p{N}][\p{L}\p{N}._/:-]*$/u.test(word);
  const quoted = words.map((word) => (isPlain(word) ? word : `'${word.replaceAll("'", "'\\''")}'`));
  return (words.every(isPlain) ? quoted : ["--", ...quoted]).join(" ");
}
