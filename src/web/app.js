// Holds the state, and redraws the page whenever the daemon or the reader changes it.

import { ApiError, load, requestScan, subscribe } from "./api.js";
import { patch } from "./dom.js";
import { page, title } from "./page.js";
import { currentRoute, href } from "./route.js";
import { restoreTheme, systemDark, toggleTheme } from "./theme.js";

/** @type {import("./page.js").State} */
const state = { offline: false };

/** @type {Promise<void> | undefined} */
let loading;
let outdated = false;

function draw() {
  patch(document.body, page(state));
  document.title = title(state);
}

/** Loads and draws. However often it is called meanwhile, one more load follows. */
function refresh() {
  outdated = true;
  loading ??= (async () => {
    while (outdated) {
      outdated = false;
      try {
        Object.assign(state, { data: await load(currentRoute()), problem: undefined });
      } catch (error) {
        state.problem = error instanceof ApiError ? error : new ApiError(0, "The daemon did not answer.");
      }
      draw();
    }
    loading = undefined;
  })();
  return loading;
}

/** The search box is the reader's while they type, so it follows the URL only when they navigate. */
function syncSearch() {
  const search = document.getElementById("search");
  if (search instanceof HTMLInputElement) search.value = currentRoute().q;
}

/**
 * @req SCS-WEB-003, SCS-WEB-005
 * @param {string} address
 */
async function navigate(address) {
  const before = currentRoute();
  history.pushState(null, "", address);
  await refresh();
  syncSearch();
  const after = currentRoute();
  if (after.id !== before.id) {
    const row = document.getElementById(`link-${before.id}`);
    (row ?? document.querySelector("h1"))?.focus();
    if (!row) scrollTo(0, 0);
  } else if (after.page !== before.page || document.activeElement === document.body) {
    const list = document.getElementById("list");
    list?.focus({ preventScroll: true });
    if (list && list.getBoundingClientRect().top < 0) list.scrollIntoView();
  }
}

document.addEventListener("click", (event) => {
  const control = event.target instanceof Element ? event.target.closest("a, button") : null;
  if (control?.id === "theme") {
    toggleTheme();
    draw();
  } else if (control?.id === "rescan") {
    requestScan().catch(refresh);
  }
  const address = control?.getAttribute("data-href") ?? control?.getAttribute("href");
  if (address?.match(/^(\?|\.\/$)/) && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    history.replaceState({ scroll: scrollY }, "");
    navigate(address);
  }
});

document.addEventListener("input", (event) => {
  if (!(event.target instanceof HTMLInputElement)) return;
  // One search is one step back, however many keys it took.
  history[history.state?.typing ? "replaceState" : "pushState"](
    { typing: true },
    "",
    href({ q: event.target.value, page: "" }),
  );
  refresh();
});

addEventListener("popstate", async (event) => {
  await refresh();
  syncSearch();
  if (event.state?.scroll !== undefined) scrollTo(0, event.state.scroll);
});

systemDark.addEventListener("change", draw);
restoreTheme();
draw();
refresh();

subscribe((scan) => {
  // A daemon that has restarted may use the same revision for other data.
  const isNews = scan && scan.status !== "scanning" && (state.loadedRevision !== scan.revision || state.problem);
  Object.assign(state, scan ? { scan, offline: false } : { offline: true, loadedRevision: undefined });
  if (isNews) {
    state.loadedRevision = scan.revision;
    refresh();
  }
  draw();
});
