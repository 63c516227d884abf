// The tree of source files. Only the open folders are loaded, so its size does not matter here.

import { badge, chip } from "./badges.js";
import { h } from "./dom.js";
import { bar, counted, number, pager, placeholder, twig } from "./parts.js";
import { href, PAGE_SIZE, toggledBranch, toSource } from "./route.js";

/** @typedef {import("./api.js").Contents} Contents */
/** @typedef {import("./route.js").Route} Route */

/** The most subfolders to show for one folder. More would make the page slow. */
const MAX_FOLDERS = 10 * PAGE_SIZE;

/** @param {string} path */
const nameOf = (path) => path.slice(path.lastIndexOf("/") + 1);

/** @param {string} folder */
const toFolder = (folder) => href({ folder, page: "", open: "" });

/**
 * @req SCS-WEB-006
 * @param {Route} route
 * @param {Map<string, Contents>} contents of the top folder and the open ones
 */
export function files(route, contents) {
  const parts = route.folder.split("/").filter(Boolean);
  const crumbs = parts.flatMap((part, at) => [
    " / ",
    h("a", { href: toFolder(parts.slice(0, at + 1).join("/")) }, part),
  ]);
  const rows = rowsOf(route, route.folder, contents, 0);
  const own = contents.get(route.folder)?.files;
  return [
    h(
      "div",
      { class: "filters", id: "file-filters" },
      h("p", { class: "crumbs" }, h("a", { href: toFolder("") }, "All files"), crumbs),
      chip("Untraced only", Boolean(route.untraced), href({ untraced: route.untraced ? "" : "true", page: "" })),
    ),
    rows.length
      ? h(
          "table",
          { id: "files" },
          h(
            "thead",
            {},
            h(
              "tr",
              {},
              ["Name", "Traced"].map((label) => h("th", { scope: "col" }, label)),
            ),
          ),
          h("tbody", {}, rows),
        )
      : placeholder("h2", "No files here"),
    own && own.total > PAGE_SIZE && pager(route, own),
  ];
}

/**
 * @param {Route} route
 * @param {string} folder
 * @param {Map<string, Contents>} contents
 * @param {number} depth
 * @returns {Element[]}
 */
function rowsOf(route, folder, contents, depth) {
  const own = contents.get(folder);
  if (!own) return [];
  const row = (
    /** @type {string} */ key,
    /** @type {import("./dom.js").Child[]} */ name,
    /** @type {import("./dom.js").Child[]} */ facts,
  ) => h("tr", { "data-key": key }, h("th", { scope: "row" }, name), h("td", {}, h("div", { class: "facts" }, facts)));
  const folders = own.folders.filter(({ files, traced }) => !route.untraced || traced < files);
  const rows = folders.slice(0, MAX_FOLDERS).flatMap(({ path, files, traced }) => {
    const link = h("a", { href: toggledBranch(path), "data-row-link": true, tabindex: -1 }, `${nameOf(path)}/`);
    const name = [...twig(depth, { name: path, isOpen: contents.has(path) }), link];
    const facts = [
      bar({ covered: traced, untraced: files - traced }),
      `${number(traced)} of ${counted(files, "file")}`,
    ];
    return [row(path, name, facts), ...rowsOf(route, path, contents, depth + 1)];
  });
  for (const { path, annotations, orphans } of own.files.rows) {
    const link = h("a", { id: `link-${path}`, href: toSource(path), "data-row-link": true }, nameOf(path));
    const facts = [
      annotations ? counted(annotations, "annotation") : badge("untraced"),
      orphans > 0 && badge("orphan", counted(orphans, "orphan")),
    ];
    rows.push(row(path, [...twig(depth, false), link], facts));
  }
  if (folders.length > MAX_FOLDERS) {
    rows.push(
      row(
        "",
        [
          ...twig(depth, false),
          `${counted(folders.length - MAX_FOLDERS, "more folder")}, which \`sdd-coverage files\` lists`,
        ],
        [],
      ),
    );
  }
  if (depth > 0 && own.files.total > own.files.rows.length) {
    rows.push(
      row(
        `${folder}/`,
        [...twig(depth, false), h("a", { href: toFolder(folder) }, `All ${counted(own.files.total, "file")}`)],
        [],
      ),
    );
  }
  return rows;
}
