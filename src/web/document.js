// Requirements in the order of their documents, to be read through.

import { standing } from "./badges.js";
import { h } from "./dom.js";
import { markdown } from "./markdown.js";
import { place } from "./parts.js";
import { toRequirement } from "./route.js";

/**
 * @req SCS-WEB-006
 * @param {import("./api.js").Requirement[]} rows
 * @param {boolean} hasLinks
 */
export function asDocument(rows, hasLinks) {
  const entry = (/** @type {import("./api.js").Requirement} */ found) =>
    h(
      "article",
      { "data-key": found.id },
      h(
        "p",
        { class: "badges" },
        h("a", { class: "id", id: `link-${found.id}`, href: toRequirement(found.id) }, found.id),
        standing(found, hasLinks),
      ),
      // Some titles are just a part of the description. Do not show those words twice.
      !found.description.includes(found.title.replace(/…$/, "")) && h("h3", {}, found.title),
      markdown(found.description),
    );
  // Doorstop has a file for each requirement, and so many headings would only be in the way.
  const files = [...Map.groupBy(rows, (found) => found.file)];
  return h(
    "div",
    { id: "document" },
    files.map(([file, entries]) =>
      h(
        "div",
        { "data-key": file },
        h("h2", { class: files.length > 2 && files.length === rows.length && "unseen" }, place({ file })),
        entries.map(entry),
      ),
    ),
  );
}
