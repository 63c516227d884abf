// The view, as the URL holds it.

/** What a view is when the URL does not say. Lists are separated by commas. */
const DEFAULTS = {
  view: "requirements",
  id: "",
  q: "",
  type: "",
  status: "",
  area: "",
  sort: "id",
  order: "asc",
  task: "",
  page: "1",
};

/** @typedef {typeof DEFAULTS} Route */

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
 * @param {"type" | "status" | "area" | "task"} filter
 * @param {string} value
 */
export function toggled(filter, value) {
  const chosen = currentRoute()[filter].split(",").filter(Boolean);
  const next = chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value];
  return href({ [filter]: next.join(","), page: "", view: filter === "task" ? "tasks" : "" });
}

/** @param {Route} route */
export const offsetOf = (route) => (Math.max(1, Number.parseInt(route.page, 10) || 1) - 1) * PAGE_SIZE;
