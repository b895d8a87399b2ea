// The building type, picked from drawings.

import { described, fieldAttributes, fold, radio } from "./controls.js";
import { drawing, el } from "./dom.js";
import { UNSEEN } from "./draft.js";
import { errorSlot } from "./errors.js";

const COMMON_IN_THAILAND = ["C3", "C1", "C2", "W1", "S3", "URM"];

export function buildingTypeField(store, fact) {
  const card = (choice) =>
    el(
      "label",
      { class: "option type" },
      radio(store, fact.key, choice.value),
      drawing(choice.value),
      described(choice),
    );
  const common = COMMON_IN_THAILAND.map((value) => fact.choices.find((choice) => choice.value === value));
  const others = fact.choices.filter((choice) => !common.includes(choice));
  const more = fold(gettext("Less common types"), el("div", { class: "cards" }, others.map(card)));
  more.open = others.some((choice) => choice.value === store.draft.answers[fact.key]);

  return el(
    "fieldset",
    fieldAttributes(fact.key, fact.label),
    el("legend", { class: "visually-hidden" }, fact.label),
    el("p", { class: "help" }, fact.help),
    el("div", { class: "cards" }, common.map(card)),
    more,
    el("label", { class: "option" }, radio(store, fact.key, UNSEEN), gettext("Could not tell the type")),
    errorSlot(fact.key),
  );
}
