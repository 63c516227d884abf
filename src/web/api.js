// The daemon's API. Addresses are relative, so the page works behind a path prefix.

import { PAGE_SIZE } from "./route.js";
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
export async function list(path, filters, offset = 0) {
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
export async function find(route, name, query = "?colours=true") {
  try {
    return await get(`${route}/${encodeURIComponent(name)}${query}`);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    throw error;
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
