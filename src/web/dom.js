// Builds elements and updates the page with them. Text only ever becomes text nodes.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

const SVG_TAGS = new Set(["svg", "rect", "path"]);

/**
 * @req SCS-WEB-001
 * @param {string} tag
 * @param {Attributes} attributes `false` and `undefined` leave one out
 * @param {...(Child | Child[])} children
 * @returns {Element}
 */
export function h(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children.flat()) {
    if (child || child === 0) element.append(child instanceof Node ? child : String(child));
  }
  return element;
}

/** @param {Node} node */
const identity = (node) =>
  `${node.nodeName} ${node instanceof Element ? (node.getAttribute("data-key") ?? node.id) : ""}`;

/**
 * Changes the children of `current` to match those of `wanted`. An element that is in both is
 * reused, so it keeps its focus, its scroll position and the text typed into it.
 * @req SCS-WEB-004
 * @param {Element} current
 * @param {Element} wanted
 */
export function patch(current, wanted) {
  const spare = Map.groupBy(current.childNodes, identity);
  const children = [...wanted.childNodes].map((child) => {
    const kept = spare.get(identity(child))?.shift();
    if (kept) update(kept, child);
    return kept ?? child;
  });
  for (const gone of [...spare.values()].flat()) gone.remove();
  // An element loses the focus when it is moved. So the focused child stays, and the others move.
  const anchor = children.find((child) => child.contains(document.activeElement));
  let next = current.firstChild;
  for (const child of children) {
    if (child === next || child === anchor) next = child.nextSibling;
    else current.insertBefore(child, next);
  }
}

/**
 * @param {Node} current
 * @param {Node} wanted
 */
function update(current, wanted) {
  if (current instanceof Element && wanted instanceof Element) {
    for (const name of current.getAttributeNames()) {
      // The reader opens and closes a `<details>` panel, so a redraw must not remove `open`.
      if (!wanted.hasAttribute(name) && name !== "open") current.removeAttribute(name);
    }
    for (const { name, value } of wanted.attributes) {
      if (current.getAttribute(name) !== value) current.setAttribute(name, value);
    }
    patch(current, wanted);
  } else if (current.nodeValue !== wanted.nodeValue) {
    current.nodeValue = wanted.nodeValue;
  }
}
