// The use and the storeys, with one-tap answers for the commonest.

import { listField, typedField } from "./controls.js";
import { button, el } from "./dom.js";
import { markField } from "./errors.js";

const COMMON_USES = ["school", "hospital", "government", "house", "shop", "apartment"];
const COMMON_STOREYS = ["1", "2", "3", "4", "5"];

/** Puts buttons before the field's own control. @param {Store} store @param {HTMLElement} field @param {Choice[]} choices */
function withShortcuts(store, field, choices, then = (_event) => {}) {
  const key = field.dataset.field;
  const buttons = choices.map(({ value, label }) => {
    const choose = (event) => {
      store.answer(key, value);
      markField(key, []);
      then(event);
    };
    const shortcut = button(label, choose, { class: "option chip", "data-value": value });
    store.watch(({ answers }) => shortcut.setAttribute("aria-pressed", String(answers[key] === value)));
    return shortcut;
  });
  const control = field.querySelector("input, select");
  const row = el("div", { class: `chips chips-${key}`, role: "group", "aria-label": field.dataset.label }, buttons);
  control.before(row);
  row.append(control);
  return field;
}

/** @param {Store} store @param {Fact[]} facts */
export function useAndSizeFields(store, [use, storeys, occupants, year]) {
  const useList = listField(store, use);
  useList.querySelector("option").textContent = gettext("Another use…");
  const uses = COMMON_USES.flatMap((common) => use.choices.filter(({ value }) => value === common));

  const storeysField = typedField(store, { ...storeys, help: gettext("Count an open ground floor and a mezzanine.") });
  storeysField.querySelector("input").placeholder = "6+";
  const people = typedField(store, { ...occupants, unit: null, help: gettext("The most at one time") });
  const input = people.querySelector("input");
  const counts = COMMON_STOREYS.map((value) => ({ value, label: value }));
  return [
    withShortcuts(store, useList, uses),
    // A tap, unlike a key, goes on to the next question and opens the keypad.
    withShortcuts(store, storeysField, counts, ({ detail }) => detail > 0 && !input.value && input.focus()),
    el("div", { class: "pair" }, people, typedField(store, { ...year, help: gettext("Such as 1997 or 2540") })),
  ];
}
