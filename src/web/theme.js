// The light and the dark theme. The page follows the system's setting until the reader picks one.

const KEY = "sdd-coverage-theme";
const root = document.documentElement;

export const systemDark = matchMedia("(prefers-color-scheme: dark)");

export const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : systemDark.matches);

/** @req SCS-WEB-005 */
export function toggleTheme() {
  const theme = isDark() ? "light" : "dark";
  root.dataset.theme = theme;
  withStorage((storage) => storage.setItem(KEY, theme));
}

export function restoreTheme() {
  withStorage((storage) => {
    root.dataset.theme = storage.getItem(KEY) ?? "";
  });
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // Where storage is blocked, the choice lasts as long as the page.
  }
}
