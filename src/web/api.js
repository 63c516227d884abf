// The daemon's API. Addresses are relative, so the page works behind a path prefix.

import { offsetOf, PAGE_SIZE } from "./route.js";

/**
 * @typedef {"covered" | "partial" | "missing"} Coverage
 * @typedef {{ orphan: boolean, suggestion?: string }} Link
 * @typedef {{ file: string, line: number }} Place
 * @typedef {Place & { id: string, title: string, createdAt: string, updatedAt: string }} Entry
 * @typedef {Place & { name: string, message: string }} Failure
 * @typedef {{ state?: string, parents?: string[], children?: string[], needs?: string[], fields?: Record<string, string> }} Traits
 * @typedef {Entry & { type: string, description: string, status: Coverage, drift?: string, verification?: string, failures?: Failure[] } & Traits} Requirement
 * @typedef {Place & Link & { reqId: string, type: string, snippet: string, symbol?: string, result?: string, candidates?: string[] }} Annotation
 * @typedef {Entry & Link & { requirementId: string, status: string, assignee?: string }} Task
 * @typedef {Requirement & { annotations: Annotation[], tasks: Task[] }} Detail
 * @typedef {Record<Coverage, number> & { area: string, total: number, coverage: number }} Area
 * @typedef {object} Stats
 * @property {{ total: number, byType: { FR: number, AR: number }, byStatus: Record<Coverage, number> }} requirements
 * @property {{ total: number, orphans: number }} annotations
 * @property {{ total: number, byStatus: Record<string, number>, orphans: number }} tasks
 * @property {{ cases: number, linked: number, unplaced: number }} [results]
 * @property {number} coverage
 * @property {string} lastScanAt
 * @typedef {object} Scan
 * @property {string} status
 * @property {number} revision
 * @property {number} filesChecked
 * @property {number} filesTotal
 * @property {(Partial<Place> & { message: string })[]} warnings
 * @property {string} [completedAt]
 * @property {string} [error]
 */

/**
 * @template T
 * @typedef {{ rows: T[], total: number }} Listing
 */

/** @typedef {Awaited<ReturnType<typeof load>>} Data */

const RECONNECT_MILLISECONDS = 1000;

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
async function request(path, options) {
  const response = await fetch(path, options);
  if (response.ok) return response;
  throw new ApiError(response.status, (await response.json()).message);
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
const get = async (path) => (await request(path)).json();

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
 * @param {string} id
 * @returns {Promise<Detail | undefined>}
 */
async function find(id) {
  try {
    return await get(`requirements/${encodeURIComponent(id)}`);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    throw error;
  }
}

/**
 * All that a view shows.
 * @param {import("./route.js").Route} route
 */
export async function load(route) {
  const { id, view, q, type, status, area, sort, order, task } = route;
  const shown = id ? "detail" : view;
  /** @type {[Stats, Area[], Listing<Annotation>, Listing<Task>, Listing<Requirement> | undefined, Listing<Task> | undefined, Detail | undefined]} */
  const [stats, areas, orphanAnnotations, orphanTasks, requirements, tasks, detail] = await Promise.all([
    get("stats"),
    get("areas"),
    list("annotations", { orphans: "true" }),
    list("tasks", { orphans: "true" }),
    shown === "detail" || shown === "tasks"
      ? undefined
      : list("requirements", { q, type, status, area, sort, order }, offsetOf(route)),
    shown === "tasks" ? list("tasks", { status: task }, offsetOf(route)) : undefined,
    shown === "detail" ? find(id) : undefined,
  ]);
  return { route, stats, areas, orphanAnnotations, orphanTasks, requirements, tasks, detail };
}

export const requestScan = () => request("scan", { method: "POST" });

/**
 * Calls `listener` with each scan status, and with nothing when the daemon is lost.
 * @req SCS-WEB-004
 * @param {(scan?: Scan) => void} listener
 */
export function subscribe(listener) {
  /** @type {EventSource | undefined} */
  let source;
  const connect = () => {
    source?.close();
    // A browser allows six connections to a host, so tabs out of sight must not keep one.
    if (document.hidden) return;
    source = new EventSource("events");
    source.onmessage = (event) => listener(JSON.parse(event.data));
    // The browser's own retry gives up at the first error page from a proxy.
    source.onerror = () => {
      source?.close();
      listener();
      setTimeout(connect, RECONNECT_MILLISECONDS);
    };
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}
