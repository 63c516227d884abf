// Reads the current view from the URL's query, and builds the URLs of other views.

/** The value of each parameter that the URL leaves out. A list has commas: `status=partial,missing`. */
const DEFAULTS = {
  view: "requirements",
  id: "",
  q: "",
  type: "",
  status: "",
  state: "",
  area: "",
  group: "",
  sort: "id",
  order: "asc",
  attention: "",
  parent: "",
  layout: "table",
  task: "",
  undelivered: "",
  folder: "",
  untraced: "",
  file: "",
  line: "",
  since: "HEAD",
  // The open branches of a tree. Newlines separate them, because an id or a path may contain a comma.
  open: "",
  page: "1",
};

/** @typedef {typeof DEFAULTS} Route */
/** @typedef {"type" | "status" | "state" | "area" | "attention" | "task"} Filter */

const REQUIREMENT_FILTERS = /** @type {const} */ ([
  "q",
  "type",
  "status",
  "state",
  "area",
  "group",
  "attention",
  "parent",
]);

/** @type {Partial<Route>} */
export const NO_FILTERS = Object.fromEntries(
  [...REQUIREMENT_FILTERS, "task", "undelivered", "page"].map((name) => [name, ""]),
);

/**
 * The filters of the list of requirements. The API has the same names for them.
 * @param {Route} route
 */
export const filtersOf = (route) => Object.fromEntries(REQUIREMENT_FILTERS.map((name) => [name, route[name]]));

export const PAGE_SIZE = 100;

/**
 * @req SCS-WEB-003
 * @returns {Route}
 */
export function currentRoute() {
  const given = [...new URLSearchParams(location.search)].filter(
    ([name, value]) => Object.hasOwn(DEFAULTS, name) && value,
  );
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

/**
 * The address of the present view with some `changes`.
 * @param {Partial<Route>} changes
 */
export function href(changes) {
  const entries = Object.entries({ ...currentRoute(), ...changes });
  const telling = entries.filter(([name, value]) => value && value !== DEFAULTS[/** @type {keyof Route} */ (name)]);
  return telling.length ? `?${new URLSearchParams(telling)}` : "./";
}

/**
 * The address of the present view with `value` added to a filter, or taken from it.
 * @param {Filter} filter
 * @param {string} value
 */
export function toggled(filter, value) {
  const chosen = currentRoute()[filter].split(",").filter(Boolean);
  const next = chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value];
  return href({ [filter]: next.join(","), page: "", view: filter === "task" ? "tasks" : "" });
}

/** @param {Route} route */
export const offsetOf = (route) => (Math.max(1, Number.parseInt(route.page, 10) || 1) - 1) * PAGE_SIZE;

/** @param {Route} route */
export const isFiltered = (route) => REQUIREMENT_FILTERS.some((name) => route[name]);

/**
 * The address of the list behind a count. For example, "3 missing" links to `?status=missing`.
 * @param {Partial<Route>} filter
 */
export const only = (filter) => href({ ...NO_FILTERS, view: "", id: "", file: "", line: "", ...filter });

/** @param {string} id */
export const toRequirement = (id) => href({ id, file: "", line: "" });

/**
 * @param {string} file
 * @param {number} [line]
 */
export const toSource = (file, line) => href({ file, line: line ? `${line}` : "" });

/** @param {Route} route */
export const openBranches = (route) => route.open.split("\n").filter(Boolean);

/**
 * The address of the present tree with one branch opened, or closed.
 * @param {string} name
 */
export function toggledBranch(name) {
  const open = new Set(openBranches(currentRoute()));
  if (!open.delete(name)) open.add(name);
  return href({ open: [...open].join("\n") });
}
