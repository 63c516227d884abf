// Loads what each view shows.

import { ApiError, find, get, list } from "./api.js";
import { filtersOf, isFiltered, offsetOf, openBranches, PAGE_SIZE } from "./route.js";

/** @import { Ancestor, Annotation, Contents, Detail, FileDetail, Folder, History, Requirement, SourceFile, Stats, Summary, Task, Listing, Slow } from "./api.js" */
/** @typedef {import("./route.js").Route} Route */
/** @typedef {Awaited<ReturnType<typeof load>>} Data */

/** A trace shows parents and grandparents. Only the first few parents get theirs. */
const TRACED_GENERATIONS = 2;
const MAX_OPEN_PARENTS = 4;

/**
 * Calls `look` for all `names` at the same time, and maps each name to its result.
 * @template T
 * @param {string[]} names
 * @param {(name: string) => Promise<T>} look
 */
const each = async (names, look) =>
  new Map(await Promise.all(names.map(async (name) => /** @type {const} */ ([name, await look(name)]))));

/** @param {Route} route */
async function loadRequirements(route) {
  const { sort, order, layout } = route;
  const isTree = layout === "tree" && !isFiltered(route);
  const sorting = layout === "document" ? { sort: "place", order: "asc" } : { sort, order };
  /** @type {[Listing<Requirement>, Map<string, Listing<Requirement>>]} */
  const [requirements, branches] = await Promise.all([
    list("requirements", { ...filtersOf(route), top: `${isTree}`, ...sorting }, offsetOf(route)),
    each(isTree ? openBranches(route) : [], (id) => list("requirements", { parent: id, ...sorting })),
  ]);
  return { requirements, branches: isTree ? branches : undefined };
}

/**
 * @param {Route} route
 * @returns {Promise<Map<string, Contents>>}
 */
function loadFolders(route) {
  return each([route.folder, ...openBranches(route)], async (name) => {
    const folder = name || ".";
    const offset = name === route.folder ? offsetOf(route) : 0;
    /** @type {[Folder[], Listing<SourceFile>]} */
    const [folders, files] = await Promise.all([
      get(`folders?${new URLSearchParams({ folder })}`),
      list("files", { folder, untraced: route.untraced }, offset),
    ]);
    return { folders, files };
  });
}

/**
 * @param {string[]} ids
 * @param {number} levels how many generations to load
 * @returns {Promise<Ancestor[]>}
 */
function loadAncestors(ids, levels) {
  const one = async (/** @type {string} */ id, /** @type {number} */ at) => {
    /** @type {Requirement | undefined} */
    const found = await find("requirements", id, "");
    const goesOn = levels > 1 && at < MAX_OPEN_PARENTS;
    return { id, found, parents: goesOn ? await loadAncestors(found?.parents ?? [], levels - 1) : [] };
  };
  return Promise.all(ids.slice(0, PAGE_SIZE).map(one));
}

/**
 * One requirement, with its relatives and the ambiguous references that could mean it.
 * @param {string} id
 */
async function loadDetail(id) {
  /** @type {[Detail | undefined, Listing<Requirement>, Listing<Annotation>]} */
  const [detail, children, ambiguous] = await Promise.all([
    find("requirements", id),
    list("requirements", { parent: id }),
    list("annotations", { candidate: id }),
  ]);
  return { detail, children, ambiguous, ancestors: await loadAncestors(detail?.parents ?? [], TRACED_GENERATIONS) };
}

/** @returns {Promise<{ annotations: Listing<Annotation>, tasks: Listing<Task> }>} */
async function loadOrphans(/** @type {Route} */ route) {
  /** @type {Listing<Annotation>} */
  const annotations = await list("annotations", { orphans: "true" }, offsetOf(route));
  // The tasks follow the annotations, as one list.
  const offset = Math.max(0, offsetOf(route) - annotations.total);
  /** @type {Listing<Task>} */
  const tasks = await list("tasks", { orphans: "true" }, offset);
  return { annotations, tasks: { ...tasks, rows: tasks.rows.slice(0, PAGE_SIZE - annotations.rows.length) } };
}

/**
 * @typedef {object} Lists
 * @property {FileDetail} source
 * @property {Listing<Task>} tasks
 * @property {Map<string, Contents>} folders
 * @property {Awaited<ReturnType<typeof loadOrphans>>} orphans
 */

/**
 * @param {Route} route
 * @returns {Promise<Partial<Lists & Awaited<ReturnType<typeof loadRequirements>> & Awaited<ReturnType<typeof loadDetail>>>>}
 */
async function loadView(route) {
  if (route.file) return { source: await find("files", route.file) };
  if (route.id) return loadDetail(route.id);
  if (route.view === "tasks") {
    const { task: status, q, undelivered } = route;
    return { tasks: await list("tasks", { status, q, undelivered }, offsetOf(route)) };
  }
  if (route.view === "files") return { folders: await loadFolders(route) };
  if (route.view === "orphans") return { orphans: await loadOrphans(route) };
  return ["changes", "warnings"].includes(route.view) ? {} : loadRequirements(route);
}

/**
 * Loads the data of a view. The parts that need git are slower, and `loadHistory` loads them.
 * @param {Route} route
 * @param {{ stats: Stats, summary: Summary }} [known] the totals, if they need not be loaded again
 */
export async function load(route, known) {
  /** @type {[Stats, Summary, Awaited<ReturnType<typeof loadView>>]} */
  const [stats, summary, view] = await Promise.all([
    known?.stats ?? get("stats"),
    known?.summary ?? get("summary"),
    loadView(route),
  ]);
  return { route, stats, summary, ...view };
}

/**
 * The API path of a view's git data, such as `impact?since=HEAD`. Most views have none.
 * @param {Data} data
 */
export function historyPath({ route, detail }) {
  if (detail?.drift) return `differences/${encodeURIComponent(detail.id)}`;
  const showsChanges = route.view === "changes" && !route.id && !route.file;
  return showsChanges ? `impact?${new URLSearchParams({ since: route.since })}` : undefined;
}

/**
 * @param {string} path
 * @returns {Promise<History>}
 */
export async function loadHistory(path) {
  const { value, ...rest } = await loadSlow(path);
  return { ...rest, [path.startsWith("impact") ? "impact" : "difference"]: value };
}

/**
 * The API path of the suggestions for the requirement in view, if it lacks code or a test.
 * @param {Data} data
 */
export function suggestionsPath({ detail }) {
  if (!detail || detail.state || detail.status === "covered") return undefined;
  const has = (/** @type {string} */ need) => detail.annotations.some(({ type }) => type === need);
  const lacksLink = (detail.needs ?? ["impl", "test"]).some((need) => need !== "review" && !has(need));
  return lacksLink ? `suggestions?${new URLSearchParams({ id: detail.id })}` : undefined;
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<Slow<T>>}
 */
export async function loadSlow(path) {
  try {
    return { path, value: await get(path) };
  } catch (error) {
    return { path, problem: error instanceof ApiError ? error.message : "The daemon did not answer." };
  }
}
