// Building elements. Strings become text nodes, so nobody's words are ever read as markup.

/**
 * A function among the attributes is an event listener. False and null attributes are left out.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {object} attributes @param {...Content} children @returns {HTMLElementTagNameMap[K]}
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.replace(/^on/, ""), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  return fill(node, ...children);
}

/** @template {Element} T @param {T} node @param {...Content} children */
export function fill(node, ...children) {
  node.replaceChildren(...children.flatMap(nodesOf));
  return node;
}

const nodesOf = (content) => (Array.isArray(content) ? content.flatMap(nodesOf) : content || []);

/**
 * Leaves unchanged text alone, so that a screen reader does not announce it again.
 * @param {Node} node @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {Content} label @param {(event: MouseEvent) => unknown} onclick */
export function button(label, onclick, attributes = {}) {
  return el("button", { type: "button", class: "btn btn-outline-primary", onclick, ...attributes }, label);
}

/** @param {string} name */
export function drawing(name) {
  const src = new URL(`drawings/${name}.svg`, import.meta.url);
  // `loading` comes first: a cached image is fetched as soon as it has a `src`.
  return el("img", { loading: "lazy", src, alt: "", class: "drawing", width: 160, height: 120 });
}

/** @param {string} text @param {object} values */
export const format = (text, values) => interpolate(text, values, true);
