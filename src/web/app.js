// Holds the state, and redraws the page whenever the daemon or the reader changes it.

import { ApiError, download, requestScan } from "./api.js";
import { patch } from "./dom.js";
import { chooseEditor } from "./editors.js";
import { subscribe } from "./live.js";
import { historyPath, load, loadHistory, loadSlow, suggestionsPath } from "./load.js";
import { followNavigation, navigate, showChosenLine, showCurrentTab } from "./navigation.js";
import { page, title } from "./page.js";
import { currentRoute, href } from "./route.js";
import { restoreTheme, systemDark, toggleTheme } from "./theme.js";
import { keepToken } from "./token.js";

/** @type {import("./page.js").State} */
const state = { offline: false };

function draw() {
  patch(document.body, page(state));
  document.title = title(state);
}

/**
 * Wraps `step` so that two runs never overlap. Five calls during a run lead to one more run.
 * @param {() => Promise<void>} step
 */
function oneAtATime(step) {
  /** @type {Promise<void> | undefined} */
  let running;
  let outdated = false;
  return () => {
    outdated = true;
    running ??= (async () => {
      while (outdated) {
        outdated = false;
        await step();
      }
      running = undefined;
    })();
    return running;
  };
}

/** Git can be slow, so the rest of the view does not wait for it. */
const refreshHistory = oneAtATime(async () => {
  const path = state.data && historyPath(state.data);
  state.history = path ? await loadHistory(path) : undefined;
  if (path) draw();
});

/** The first suggestions need every source file read, so the view does not wait for them either. */
const refreshSuggestions = oneAtATime(async () => {
  const path = state.data && suggestionsPath(state.data);
  state.suggestions = path ? await loadSlow(path) : undefined;
  if (path) draw();
});

let areTotalsCurrent = false;

/** Loads the view again. A search changes no totals, and they are slow in a large project. */
const refreshView = oneAtATime(async () => {
  const known = areTotalsCurrent && !state.problem ? state.data : undefined;
  areTotalsCurrent = true;
  try {
    Object.assign(state, { data: await load(currentRoute(), known), problem: undefined });
  } catch (error) {
    state.problem = error instanceof ApiError ? error : new ApiError(0, "The daemon did not answer.");
  }
  draw();
  refreshHistory();
  refreshSuggestions();
});

function refresh() {
  areTotalsCurrent = false;
  return refreshView();
}

document.addEventListener("click", (event) => {
  const control = event.target instanceof Element ? event.target.closest("a, button") : null;
  if (control?.id === "theme") {
    toggleTheme();
    draw();
  } else if (control?.id === "rescan") {
    requestScan().catch(refresh);
  } else if (control?.id === "skip") {
    event.preventDefault();
    (document.getElementById("list") ?? document.querySelector("h1"))?.focus();
  } else if (control instanceof HTMLAnchorElement && control.download) {
    event.preventDefault();
    download(control).catch(refresh);
  }
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!(event.target instanceof HTMLFormElement)) return;
  const { token, since } = Object.fromEntries(new FormData(event.target));
  if (since !== undefined) return navigate(href({ since: `${since}`.trim() }), refresh);
  keepToken(`${token}`);
  // The event stream failed only because the token was missing or wrong. It reconnects in a second.
  state.offline = false;
  return refresh();
});

document.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement) chooseEditor(target.value);
  draw();
});

systemDark.addEventListener("change", draw);
followNavigation(refresh, refreshView);
restoreTheme();
draw();
refresh().then(showCurrentTab).then(showChosenLine);

subscribe((scan) => {
  // A daemon that has restarted may use the same revision for other data.
  Object.assign(state, scan ? { scan, offline: false } : { offline: true, loaded: undefined });
  if (scan && scan.status !== "scanning") {
    const version = `${scan.revision} ${scan.error}`;
    // A file's text and the gates can change while the index stays the same.
    if (state.loaded !== version || state.problem || scan.trigger !== "poll") refresh();
    state.loaded = version;
  }
  draw();
});
