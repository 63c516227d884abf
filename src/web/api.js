// The daemon's API. Addresses are relative, so the page works behind a path prefix.

import { isFiltered, offsetOf, openBranches, PAGE_SIZE } from "./route.js";
import { credentials } from "./token.js";

/**
 * @typedef {"covered" | "partial" | "missing"} Coverage
 * @typedef {{ orphan: boolean, suggestion?: string }} Link
 * @typedef {{ file: string, line: number }} Place
 * @typedef {Place & { id: string, title: string, createdAt: string, updatedAt: string }} Entry
 * @typedef {Place & { name: string, message: string }} Failure
 * @typedef {{ state?: string, parents?: string[], children?: string[], needs?: string[], neededKinds?: string[], lackingKinds?: string[], waived?: string, related?: { key: string, id: string }[], records?: Place[], incomplete?: string[], fields?: Record<string, string>, brokenLinks?: { id: string, problem: string }[] }} Traits
 * @typedef {Entry & { type: string, description: string, status: Coverage, annotationCounts: { impl: number, test: number }, overclaimed?: boolean, unreviewed?: boolean, drift?: string, verification?: string, failures?: Failure[], flaky?: boolean, outdated?: boolean, execution?: string } & Traits} Requirement
 * @typedef {{ start: number, end: number, kind: string }} Colour
 * @typedef {Place & Link & { reqId: string, type: string, snippet: string, colours?: Colour[], symbol?: string, result?: string, flaky?: boolean, linesRun?: number, linesTotal?: number, candidates?: string[] }} Annotation
 * @typedef {Entry & Link & { requirementIds?: string[], unknownIds?: string[], feature?: string, status: string, assignee?: string, files?: { path: string, exists: boolean }[] }} Task
 * @typedef {Requirement & { annotations: Annotation[], tasks: Task[] }} Detail
 * @typedef {{ id: string, found?: Requirement, parents: Ancestor[] }} Ancestor
 * @typedef {{ named: number, absent: number }} FileCount
 * @typedef {{ tasks: number, ticked: number, files: FileCount, tests: FileCount }} Evidence
 * @typedef {Record<Coverage, number> & { name: string, total: number, failing: number, overclaimed: number, evidence: Evidence }} Group
 * @typedef {{ project: string, passes: boolean, reasons: string[], headline: string, coverage?: number, cause?: string, next: { command: string, purpose: string }, evidence: Evidence, groupedBy: string, groups: Group[] }} Summary
 * @typedef {{ path: string, annotations: number, impl: number, test: number, orphans: number }} SourceFile
 * @typedef {{ path: string, files: number, traced: number }} Folder
 * @typedef {{ folders: Folder[], files: Listing<SourceFile> }} Contents
 * @typedef {{ firstLine: number, lastLine: number }} Lines
 * @typedef {{ symbol?: string, lines?: Lines, annotations?: Annotation[] }} Item
 * @typedef {SourceFile & { text?: string, colours?: Colour[], absolutePath?: string, items: Item[], untraced?: Item[], unrunLines?: Lines[] }} FileDetail
 * @typedef {{ changes: { kind: string, name: string, commit: string, diff: string }[], notes: string[] }} Difference
 * @typedef {{ id: string, title: string, status?: Coverage, changes: string[], fields?: { name: string, before?: string, after?: string }[], changed: Annotation[], deleted: Annotation[] }} Affected
 * @typedef {{ requirements: Affected[], tests: Annotation[], warnings?: Scan["warnings"] }} Impact
 * @typedef {Place & { symbol?: string, type: string, reasons: string[], weak?: boolean }} Candidate
 * @typedef {{ links: { wanted: string[], candidates: Candidate[] }[] }} Suggestions
 * @typedef {{ path: string, difference?: Difference, impact?: Impact, problem?: string }} History
 * @typedef {object} Stats
 * @property {Record<string, number>} attention
 * @property {{ total: number, byType: { FR: number, AR: number }, byStatus: Record<Coverage, number>, uncounted?: Record<string, number> }} requirements
 * @property {{ total: number, orphans: number }} annotations
 * @property {{ total: number, byStatus: Record<string, number>, orphans: number }} tasks
 * @property {{ cases: number, linked: number, unplaced: number }} [results]
 * @property {Record<string, number>} [execution]
 * @property {number} coverage
 * @property {string} lastScanAt
 * @typedef {object} Scan
 * @property {string} status
 * @property {string} trigger
 * @property {number} revision
 * @property {number} filesChecked
 * @property {number} filesTotal
 * @property {(Partial<Place> & { message: string, blindSpot?: string })[]} warnings
 * @property {string} [completedAt]
 * @property {string} [error]
 */

/**
 * @template T
 * @typedef {{ rows: T[], total: number }} Listing
 */

/**
 * A slow answer, or why there is none.
 * @template T
 * @typedef {{ path: string, value?: T, problem?: string }} Slow
 */

/** @typedef {Awaited<ReturnType<typeof load>>} Data */

/** A trace shows parents and grandparents. Only the first few parents get theirs. */
const TRACED_GENERATIONS = 2;
const MAX_OPEN_PARENTS = 4;

export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function request(path, options) {
  const response = await fetch(path, { ...options, headers: credentials() });
  if (response.ok) return response;
  throw new ApiError(response.status, (await response.json()).message);
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export const get = async (path) => (await request(path)).json();

/**
 * One page of a list.
 * @template T
 * @param {string} path
 * @param {Record<string, string>} filters
 * @returns {Promise<Listing<T>>}
 */
async function list(path, filters, offset = 0) {
  const response = await request(
    `${path}?${new URLSearchParams({ ...filters, limit: `${PAGE_SIZE}`, offset: `${offset}` })}`,
  );
  return { rows: await response.json(), total: Number(response.headers.get("X-Total-Count")) };
}

/**
 * Gets one requirement or file by its name. Returns `undefined` if the daemon answers 404.
 * @template T
 * @param {string} route
 * @param {string} name
 * @returns {Promise<T | undefined>}
 */
async function find(route, name, query = "?colours=true") {
  try {
    return await get(`${route}/${encodeURIComponent(name)}${query}`);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    throw error;
  }
}

/** @typedef {import("./route.js").Route} Route */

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
  const { q, type, status, state, area, group, attention, parent, sort, order, layout } = route;
  const isTree = layout === "tree" && !isFiltered(route);
  const sorting = layout === "document" ? { sort: "place", order: "asc" } : { sort, order };
  /** @type {[Listing<Requirement>, Map<string, Listing<Requirement>>]} */
  const [requirements, branches] = await Promise.all([
    list(
      "requirements",
      { q, type, status, state, area, group, attention, parent, top: `${isTree}`, ...sorting },
      offsetOf(route),
    ),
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
 * @param {Route} route
 * @returns {Promise<{ source?: FileDetail, tasks?: Listing<Task>, folders?: Map<string, Contents>, orphans?: Awaited<ReturnType<typeof loadOrphans>> } & Partial<Awaited<ReturnType<typeof loadRequirements>> & Awaited<ReturnType<typeof loadDetail>>>>}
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

export const requestScan = () => request("scan", { method: "POST" });

/**
 * Downloads the target of a link with `fetch`, because a plain link cannot send the token.
 * @param {HTMLAnchorElement} link
 */
export async function download(link) {
  const copy = document.createElement("a");
  copy.download = link.download;
  copy.href = URL.createObjectURL(await (await request(link.href)).blob());
  copy.click();
  URL.revokeObjectURL(copy.href);
}
