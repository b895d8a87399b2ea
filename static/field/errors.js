// Errors beside their fields. A field is an element with `data-field`, holding one `.field-error`.

import { el, setText } from "./dom.js";

const CONTROLS = "input, select, textarea";

/** @param {string} key */
export const errorSlot = (key) => el("div", { id: `error-${key}`, class: "field-error" });

/** @param {string} key @returns {HTMLElement | undefined} */
export const findField = (key) => document.querySelector(`[data-field="${CSS.escape(key)}"]`);

/** @param {string} key @param {string[]} reasons */
export function markField(key, reasons) {
  const field = findField(key);
  if (!field) return;
  setText(document.getElementById(`error-${key}`), reasons.join("\n"));
  const controls = field.querySelectorAll(CONTROLS);
  if (controls.length === 1) {
    controls[0].classList.toggle("is-invalid", reasons.length > 0);
    controls[0].setAttribute("aria-invalid", String(reasons.length > 0));
  }
}

/** @param {FieldErrors} errors */
export function markFields(errors) {
  for (const { dataset } of document.querySelectorAll("[data-field]")) {
    markField(dataset.field, errors[dataset.field] ?? []);
  }
  for (const key of Object.keys(errors)) unfold(findField(key));
}

function unfold(node) {
  for (let fold = node?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

/** Shows the field's step, opens its folds and puts the cursor in it. @param {string} key */
export function goToField(key) {
  const field = findField(key);
  if (!field) return;
  field.dispatchEvent(new Event("reveal", { bubbles: true }));
  const control = field.querySelector("input:checked") ?? field.querySelector(`${CONTROLS}, button:not(.chip)`);
  unfold(control);
  control?.focus({ preventScroll: true });
  field.scrollIntoView({ behavior: "instant", block: "center" });
}

/** @param {string} key @param {string} text */
export function linkToField(key, text) {
  const onclick = (event) => {
    event.preventDefault();
    goToField(key);
  };
  return el("a", { href: `#error-${key}`, onclick }, text);
}
