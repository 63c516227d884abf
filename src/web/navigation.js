// Moves between views without loading the page, and keeps the focus where a reader expects it.

import { currentRoute, href } from "./route.js";

/** @typedef {() => Promise<void>} Refresh */

/** Copies the URL's values into the text boxes. Call it only on navigation, or it would overwrite typing. */
function syncInputs() {
  const { q, since } = currentRoute();
  for (const [id, value] of Object.entries({ search: q, since })) {
    const input = document.getElementById(id);
    if (input instanceof HTMLInputElement) input.value = value;
  }
}

/**
 * The links and buttons that lead to `address`. The trace and a list may both have one.
 * @param {string} address
 * @returns {(Element | null)[]}
 */
const controlsTo = (address) => [
  ...document.querySelectorAll(`main :is([href="${CSS.escape(address)}"], [data-href="${CSS.escape(address)}"])`),
];

/** On a phone the tabs scroll sideways, and the current one may be out of sight. */
export function showCurrentTab() {
  const tab = document.querySelector(".tabs [aria-current]");
  if (tab instanceof HTMLElement) tab.parentElement?.scrollTo({ left: tab.offsetLeft - tab.offsetWidth });
}

/** Scrolls to the source line that the URL names. Returns `false` if the page has no such line. */
export function showChosenLine() {
  const line = document.getElementById("chosen-line");
  line?.focus({ preventScroll: true });
  line?.scrollIntoView({ block: "center" });
  return Boolean(line);
}

/**
 * Scrolls unless `element` starts in the upper half of the screen, so that what follows it shows too.
 * @req SCS-WEB-009
 * @param {Element} element
 */
function bringIntoSight(element) {
  const { top } = element.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) element.scrollIntoView();
}

/**
 * @req SCS-WEB-003, SCS-WEB-005
 * @param {string} address
 * @param {Refresh} refresh
 */
export async function navigate(address, refresh) {
  const before = currentRoute();
  history.pushState(null, "", address);
  await refresh();
  syncInputs();
  showCurrentTab();
  const after = currentRoute();
  if (showChosenLine()) return;
  if (after.id !== before.id || after.file !== before.file) {
    const row = document.getElementById(`link-${before.file || before.id}`);
    (row ?? document.querySelector("h1"))?.focus();
    if (!row) scrollTo(0, 0);
  } else if (
    after.page !== before.page ||
    document.activeElement === document.body ||
    document.activeElement?.closest("[data-leads-to-list]")
  ) {
    const list = document.getElementById("list");
    list?.focus({ preventScroll: true });
    if (list) bringIntoSight(list);
  } else if (after.group !== before.group) {
    // The picture stays in sight beside a long list, whose first rows may be far above. On a phone they are below.
    const filters = document.getElementById("requirement-filters");
    if (filters) bringIntoSight(filters);
  }
}

/**
 * @param {Refresh} refresh
 * @param {Refresh} refreshView as `refresh`, but keeps the project's totals
 */
export function followNavigation(refresh, refreshView) {
  document.addEventListener("click", (event) => {
    const clicked = event.target instanceof Element ? event.target.closest("a, button, tr") : null;
    // A click on a row follows the row's link, unless the reader was selecting text.
    const isRow = clicked instanceof HTMLTableRowElement;
    const control = isRow ? clicked.querySelector("[data-row-link]") : clicked;
    const address = control?.getAttribute("data-href") ?? control?.getAttribute("href");
    const hasModifier = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!address?.match(/^(\?|\.\/$)/) || hasModifier || (isRow && getSelection()?.toString())) return;
    event.preventDefault();
    history.replaceState({ scroll: scrollY, focus: address, nth: controlsTo(address).indexOf(control) }, "");
    navigate(address, refresh);
  });

  document.addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || target.id !== "search") return;
    // Typing "cart" adds one entry to the browser's history, not four.
    history[history.state?.typing ? "replaceState" : "pushState"](
      { typing: true },
      "",
      href({ q: target.value, page: "" }),
    );
    refreshView().then(() => bringIntoSight(target));
  });

  document.addEventListener("keydown", async (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input, select");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!document.getElementById("search"))
      await navigate(href({ view: "", id: "", file: "", line: "", page: "" }), refresh);
    document.getElementById("search")?.focus();
  });

  addEventListener("popstate", async ({ state }) => {
    await refresh();
    syncInputs();
    if (state?.scroll === undefined) return;
    const control = controlsTo(state.focus)[state.nth];
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
    scrollTo(0, state.scroll);
  });
}
