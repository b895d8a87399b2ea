// The building type, picked from drawings.

import { chip, fieldAttributes, fold, radio } from "./controls.js";
import { drawing, el, setText } from "./dom.js";
import { UNSEEN } from "./draft.js";
import { errorSlot } from "./errors.js";

import { nextStep } from "./steps.js";

const SHOW_CHOICE_MS = 200;
const COMMON_IN_THAILAND = ["C3", "C1", "C2", "W1", "S3", "URM"];

/** @param {Store} store @param {Fact} fact */
export function buildingTypeField(store, fact) {
  const card = ({ value, label }) =>
    el("label", { class: "option chip type" }, radio(store, fact.key, value), drawing(value), label);
  const common = COMMON_IN_THAILAND.flatMap((value) => fact.choices.filter((choice) => choice.value === value));
  const others = fact.choices.filter((choice) => !common.includes(choice));
  const more = fold(gettext("Less common types"), el("div", { class: "types" }, others.map(card)));
  more.open = others.some((choice) => choice.value === store.draft.answers[fact.key]);
  const meaning = el("p", { class: "help", "aria-live": "polite" });
  store.watch(({ answers }) =>
    setText(meaning, fact.choices.find(({ value }) => value === answers[fact.key])?.help ?? fact.help),
  );
  // Arrow keys also raise clicks, and must be free to pass over the types.
  const onclick = ({ detail, target }) =>
    detail > 0 && target.closest(".option") && setTimeout(nextStep, SHOW_CHOICE_MS, target);
  return el(
    "fieldset",
    { ...fieldAttributes(fact.key, fact.label), onclick },
    el("legend", { class: "visually-hidden" }, fact.label),
    meaning,
    el("div", { class: "types" }, common.map(card)),
    more,
    fold(
      gettext("How to tell them apart"),
      el(
        "dl",
        { class: "help" },
        [...common, ...others].map(({ label, help }) => [el("dt", {}, label), el("dd", {}, help)]),
      ),
    ),
    chip(radio(store, fact.key, UNSEEN), gettext("Could not tell the type")),
    errorSlot(fact.key),
  );
}
