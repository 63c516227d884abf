// Follows the daemon's scans. A browser allows six connections to a host, so only one window opens
// the event stream. That window passes each event on to the other windows.

import { get, request } from "./api.js";

/** @typedef {import("./api.js").Scan} Scan */
/** @typedef {(scan?: Scan) => void} Listener */

const NAME = `sdd-coverage ${location.pathname}`;
const PAUSE_MILLISECONDS = 1000;

/**
 * Calls `listener` with each scan status, and with `undefined` when the connection fails.
 * @req SCS-WEB-004, SCS-WEB-008
 * @param {Listener} listener
 */
export function subscribe(listener) {
  // Browsers offer Web Locks only on localhost and over HTTPS. Elsewhere, poll the daemon.
  if (!navigator.locks) return repeat(async () => listener(await get("scan")), listener);
  const channel = new BroadcastChannel(NAME);
  channel.onmessage = ({ data }) => data !== "hello" && listener(data);
  channel.postMessage("hello");
  return navigator.locks.request(NAME, () => {
    /** @type {Scan | undefined} */
    let latest;
    channel.onmessage = () => channel.postMessage(latest);
    /** @type {Listener} */
    const tellAll = (scan) => {
      latest = scan;
      channel.postMessage(scan);
      listener(scan);
    };
    return repeat(() => stream(tellAll), tellAll);
  });
}

/**
 * @param {() => Promise<void>} attempt
 * @param {Listener} listener
 */
async function repeat(attempt, listener) {
  for (;;) {
    await attempt().catch(() => listener());
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
  }
}

/**
 * Reads the event stream with `fetch`, because an `EventSource` cannot send the token.
 * @param {Listener} listener
 */
async function stream(listener) {
  const reader = (await request("events")).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) if (line.startsWith("data:")) listener(JSON.parse(line.slice("data:".length)));
  }
  listener();
}
