// One control for each kind of fact, kept in step with the draft.

import { NUMERIC_KINDS, numberProblem } from "./content.js";
import { button, el, fill, setText } from "./dom.js";
import { UNSEEN } from "./draft.js";
import { errorSlot, markField } from "./errors.js";

/** @param {string} key @param {string} label */
export const fieldAttributes = (key, label, classes = "") => ({
  class: `field ${classes}`,
  "data-field": key,
  "data-label": label,
});
const describedBy = (fact) => `${fact.help ? `help-${fact.key} ` : ""}error-${fact.key}`;
const help = (fact) => fact.help && el("div", { id: `help-${fact.key}`, class: "help" }, fact.help);
const controlAttributes = (fact) => ({ id: `fact-${fact.key}`, name: fact.key, "aria-describedby": describedBy(fact) });

/** @param {Fact} fact @param {HTMLElement} control */
export function labelled(fact, control) {
  const label = fact.unit ? `${fact.label} (${fact.unit})` : fact.label;
  return el(
    "div",
    fieldAttributes(fact.key, fact.label),
    el("label", { class: "form-label", for: control.id }, label),
    control,
    help(fact),
    errorSlot(fact.key),
  );
}

/** @param {Choice[]} choices */
export const options = (choices, blank = gettext("Not known")) =>
  [{ value: "", label: blank }, ...choices].map(({ value, label }) => el("option", { value }, label));

/** @param {Store} store @param {Fact} fact */
export function factField(store, fact) {
  if (fact.kind === "boolean") return finding(store, fact);
  return fact.kind === "choice" ? listField(store, fact) : typedField(store, fact);
}

/** @param {Store} store @param {Fact} fact */
export function typedField(
  store,
  fact,
  {
    write = (text) => store.answer(fact.key, text),
    read = (draft) => draft.answers[fact.key],
    lines = fact.key === "notes",
  } = {},
) {
  const numeric = NUMERIC_KINDS.includes(fact.kind);
  const input = el(lines ? "textarea" : "input", {
    ...controlAttributes(fact),
    class: "form-control",
    inputmode: numeric && (fact.kind === "number" ? "decimal" : "numeric"),
    enterkeyhint: !lines && "next",
    oninput: () => {
      write(input.value);
      markField(fact.key, []);
    },
    onchange: () => {
      const problem = numeric && numberProblem(input.value);
      if (problem) markField(fact.key, [problem]);
    },
  });
  store.watch((draft) => {
    const text = read(draft) ?? "";
    if (input.value !== text) input.value = text;
  });
  return labelled(fact, input);
}

/** @param {Fact} fact @param {(value: string) => void} write */
export function select(fact, write) {
  const onchange = ({ target }) => {
    write(target.value);
    markField(fact.key, []);
  };
  return el("select", { ...controlAttributes(fact), class: "form-select", onchange }, options(fact.choices));
}

/** @param {Store} store @param {Fact} fact */
export function listField(store, fact) {
  const list = select(fact, (value) => store.answer(fact.key, value));
  const meaning = el("div", { class: "help", "aria-live": "polite" });
  store.watch(({ answers }) => {
    list.value = String(answers[fact.key] ?? "");
    setText(meaning, fact.choices.find((choice) => choice.value === list.value)?.help ?? "");
  });
  const field = labelled(fact, list);
  list.after(meaning);
  return field;
}

/** @param {Store} store @param {string} key @param {string | boolean} value */
export function radio(store, key, value) {
  const input = el("input", {
    type: "radio",
    class: "form-check-input",
    name: key,
    value: String(value),
    onchange: () => store.answer(key, value),
  });
  store.watch(({ answers }) => (input.checked = answers[key] === value));
  return input;
}

/** A radio button drawn as a button. @param {HTMLInputElement} input @param {Content} label */
export const chip = (input, label) => el("label", { class: "option chip" }, input, label);

/**
 * A question with its answers side by side and none chosen. With a `hint`, the full help is folded under it.
 * @param {Store} store @param {Fact} fact @param {{value: string | boolean, label: string}[]} choices
 * @param {{picture?: Content, hint?: string}} extras
 */
export function question(store, fact, choices, { picture, hint } = {}) {
  const answers = [...choices, { value: UNSEEN, label: gettext("Can't see") }];
  const title = el("b", { id: `label-${fact.key}` }, fact.label);
  const summary = el("summary", {}, title, el("span", { class: "help" }, hint));
  const group = { role: "radiogroup", "aria-labelledby": title.id, "aria-describedby": describedBy(fact) };
  const chips = answers.map(({ value, label }) => chip(radio(store, fact.key, value), label));
  return el(
    "div",
    fieldAttributes(fact.key, fact.label, "question"),
    picture,
    hint
      ? el("details", { class: "wording" }, summary, help(fact))
      : el("div", { class: "wording" }, title, help(fact)),
    el("div", { class: "answers", ...group }, chips),
    errorSlot(fact.key),
  );
}

/** @param {Store} store @param {Fact} fact @param {{picture?: Content, hint?: string}} [extras] */
export function finding(store, fact, extras) {
  return question(
    store,
    fact,
    [
      { value: true, label: gettext("Yes") },
      { value: false, label: gettext("No") },
    ],
    extras,
  );
}

/**
 * Buttons that give one answer to each of the `open` questions. They never change an answer already given.
 * @param {Store} store @param {string} name @param {() => Fact[]} open
 * @param {{value: string | boolean, label: string}[]} offers @param {(button: HTMLElement) => void} [then]
 */
export function answerTheRest(store, name, open, offers, then) {
  const buttons = offers.map(({ value, label }, index) => {
    const answer = () => {
      store.edit((draft) => {
        for (const fact of open()) draft.answers[fact.key] = value;
      });
      then?.(buttons[index]);
    };
    return button(label, answer, {
      "data-rest": `${name}:${value}`,
      class: `btn btn-${index ? "outline-" : ""}primary`,
    });
  });
  store.watch(() => {
    for (const each of buttons) each.disabled = open().length === 0;
  });
  return el("div", { class: "rest buttons" }, buttons);
}

/** @param {Content} label @param {boolean} checked @param {(checked: boolean) => void} write */
export function checkbox(label, checked, write, attributes = {}) {
  const input = el("input", {
    type: "checkbox",
    class: "form-check-input",
    checked,
    onchange: () => write(input.checked),
    ...attributes,
  });
  return fill(el("label", { class: "option" }), input, label);
}

/** @param {{label: string, help?: string | null}} text */
export const described = ({ label, help: text }) =>
  el("span", {}, el("span", { class: "d-block fw-bold" }, label), text && el("span", { class: "help d-block" }, text));

/** @param {Content} title @param {...Content} children */
export const fold = (title, ...children) => el("details", { class: "fold" }, el("summary", {}, title), children);
