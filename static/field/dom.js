// Building elements. Strings become text nodes, so nobody's words are ever read as markup.

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.replace(/^on/, ""), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

/** Leaves unchanged text alone, so that a screen reader does not announce it again. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function button(label, onclick, attributes = {}) {
  return el("button", { type: "button", class: "btn btn-outline-primary", onclick, ...attributes }, label);
}

export function drawing(name) {
  const src = new URL(`drawings/${name}.svg`, import.meta.url);
  // `loading` comes first: a cached image is fetched as soon as it has a `src`.
  return el("img", { loading: "lazy", src, alt: "", class: "drawing", width: 160, height: 120 });
}

export const format = (text, values) => interpolate(text, values, true);
