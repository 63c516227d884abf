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

/** Scrolls to the source line that the URL names. Returns `false` if the page has no such line. */
export function showChosenLine() {
  const line = document.getElementById("chosen-line");
  line?.focus({ preventScroll: true });
  line?.scrollIntoView({ block: "center" });
  return Boolean(line);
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
    const top = list?.getBoundingClientRect().top ?? 0;
    list?.focus({ preventScroll: true });
    if (top < 0 || top > innerHeight / 2) list?.scrollIntoView();
  }
}

/** @param {Refresh} refresh */
export function followNavigation(refresh) {
  document.addEventListener("click", (event) => {
    const clicked = event.target instanceof Element ? event.target.closest("a, button, tr") : null;
    // A click on a row follows the row's link, unless the reader was selecting text.
    const isRow = clicked instanceof HTMLTableRowElement;
    const control = isRow ? clicked.querySelector("[data-row-link]") : clicked;
    const address = control?.getAttribute("data-href") ?? control?.getAttribute("href");
    const hasModifier = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!address?.match(/^(\?|\.\/$)/) || hasModifier || (isRow && getSelection()?.toString())) return;
    event.preventDefault();
    history.replaceState({ scroll: scrollY, focus: address }, "");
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
    refresh();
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
    const address = CSS.escape(state.focus);
    const control = document.querySelector(`main [href="${address}"], main [data-href="${address}"]`);
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
    scrollTo(0, state.scroll);
  });
}
