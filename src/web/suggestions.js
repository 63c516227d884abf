// The likely code and tests of a requirement that lacks them.

import { badge } from "./badges.js";
import { h } from "./dom.js";
import { section, shellArguments, sourceLink } from "./parts.js";

/** @typedef {import("./api.js").Candidate} Candidate */

/** @type {Record<string, string>} */
const HEADINGS = { impl: "Likely code", test: "Likely tests" };

/**
 * @req SCS-SUG-008
 * @param {string} id
 * @param {import("./api.js").Slow<import("./api.js").Suggestions>} [loaded]
 */
export function suggestions(id, loaded) {
  const own = loaded?.value?.links[0];
  const group = (/** @type {string} */ type) => {
    const candidates = own?.candidates.filter((candidate) => candidate.type === type) ?? [];
    const rows = candidates.map((candidate) => row(id, candidate));
    return h(
      "div",
      {},
      h("h3", {}, HEADINGS[type]),
      rows.length ? h("ol", { class: "annotations" }, rows) : h("p", { class: "quiet" }, "None found."),
    );
  };
  const note = own
    ? "These are guesses, and count for nothing until they are written down. If one is right, run its command."
    : (loaded?.problem ?? "Reading the code…");
  return section(
    "Suggestions",
    own?.candidates.length,
    h("p", { class: "quiet" }, note),
    own && h("div", { class: "suggestions" }, own.wanted.map(group)),
  );
}

/**
 * @param {string} id
 * @param {Candidate} candidate
 */
const row = (id, candidate) =>
  h(
    "li",
    {},
    h(
      "p",
      {},
      candidate.symbol && h("strong", {}, candidate.symbol),
      sourceLink(candidate),
      candidate.weak && badge("weak"),
    ),
    h("p", { class: "quiet" }, candidate.reasons.join("; ")),
    h("pre", {}, `sdd-coverage link ${shellArguments([id, `${candidate.file}:${candidate.line}`])}`),
  );
