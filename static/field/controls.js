// One control for each kind of fact, kept in step with the draft.

import { NUMERIC_KINDS, numberProblem } from "./content.js";
import { button, drawing, el, fill, format, setText } from "./dom.js";
import { isBlank, UNSEEN } from "./draft.js";
import { errorSlot, markField } from "./errors.js";

export const fieldAttributes = (key, label, classes = "") => ({
  class: `field ${classes}`,
  "data-field": key,
  "data-label": label,
});
const describedBy = (fact) => `${fact.help ? `help-${fact.key} ` : ""}error-${fact.key}`;
const help = (fact) => fact.help && el("div", { id: `help-${fact.key}`, class: "help" }, fact.help);
const controlAttributes = (fact) => ({ id: `fact-${fact.key}`, name: fact.key, "aria-describedby": describedBy(fact) });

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

export const options = (choices, blank = gettext("Not known")) =>
  [{ value: "", label: blank }, ...choices].map(({ value, label }) => el("option", { value }, label));

export function factField(store, fact) {
  if (fact.kind === "boolean") return finding(store, fact);
  return fact.kind === "choice" ? listField(store, fact) : typedField(store, fact);
}

export function typedField(
  store,
  fact,
  { write = (text) => store.answer(fact.key, text), read = (draft) => draft.answers[fact.key] } = {},
) {
  const numeric = NUMERIC_KINDS.includes(fact.kind);
  const input = el(fact.key === "notes" ? "textarea" : "input", {
    ...controlAttributes(fact),
    class: "form-control",
    inputmode: numeric && (fact.kind === "number" ? "decimal" : "numeric"),
    enterkeyhint: fact.key !== "notes" && "next",
    oninput: () => {
      write(input.value);
      markField(fact.key, []);
    },
    onchange: () => numeric && numberProblem(input.value) && markField(fact.key, [numberProblem(input.value)]),
  });
  store.watch((draft) => {
    const text = read(draft) ?? "";
    if (input.value !== text) input.value = text;
  });
  return labelled(fact, input);
}

export function select(fact, write) {
  const onchange = ({ target }) => {
    write(target.value);
    markField(fact.key, []);
  };
  return el("select", { ...controlAttributes(fact), class: "form-select", onchange }, options(fact.choices));
}

function listField(store, fact) {
  const list = select(fact, (value) => store.answer(fact.key, value));
  const meaning = el("div", { class: "help", "aria-live": "polite" });
  store.watch(({ answers }) => {
    list.value = answers[fact.key] ?? "";
    setText(meaning, fact.choices.find((choice) => choice.value === list.value)?.help ?? "");
  });
  const field = labelled(fact, list);
  list.after(meaning);
  return field;
}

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

/** A question with its answers side by side and none chosen. */
export function question(store, fact, choices, picture = null) {
  const answers = [...choices, { value: UNSEEN, label: gettext("Could not see") }];
  return el(
    "div",
    {
      ...fieldAttributes(fact.key, fact.label, "question"),
      role: "radiogroup",
      "aria-labelledby": `label-${fact.key}`,
      "aria-describedby": describedBy(fact),
    },
    el(
      "div",
      { class: "pictured" },
      picture,
      el("div", {}, el("div", { id: `label-${fact.key}`, class: "fw-bold" }, fact.label), help(fact)),
    ),
    el(
      "div",
      { class: "answers" },
      answers.map(({ value, label }) => el("label", { class: "option" }, radio(store, fact.key, value), label)),
    ),
    errorSlot(fact.key),
  );
}

export function finding(store, fact, picture = null) {
  return question(
    store,
    fact,
    [
      { value: true, label: gettext("Yes") },
      { value: false, label: gettext("No") },
    ],
    picture,
  );
}

/** Buttons that give one answer to each question still open. They never change an answer already given. */
export function answerTheRest(store, name, facts, offers) {
  const open = () => facts.filter((fact) => isBlank(store.draft.answers[fact.key]));
  const count = el("p", { class: "help", role: "status", tabindex: -1 });
  const buttons = offers.map(({ value, label }) =>
    button(
      label,
      () => {
        store.edit((draft) => {
          for (const fact of open()) draft.answers[fact.key] = value;
        });
        count.focus({ preventScroll: true });
      },
      { "data-rest": `${name}:${value}` },
    ),
  );
  store.watch(() => {
    const left = open().length;
    setText(count, format(gettext("%(done)s of %(all)s answered"), { done: facts.length - left, all: facts.length }));
    for (const each of buttons) each.disabled = left === 0;
  });
  return el("div", { class: "rest" }, count, el("div", { class: "buttons" }, buttons));
}

export function findingGroup(store, name, facts) {
  return [
    facts.map((fact) => finding(store, fact, drawing(fact.key))),
    answerTheRest(store, name, facts, [
      { value: false, label: gettext("I looked: none of the rest") },
      { value: UNSEEN, label: gettext("Could not see the rest") },
    ]),
  ];
}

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

export const described = ({ label, help: text }) =>
  el("span", {}, el("span", { class: "d-block fw-bold" }, label), text && el("span", { class: "help d-block" }, text));

export const fold = (title, ...children) => el("details", { class: "fold" }, el("summary", {}, title), children);
