// How the visit ended. An ordinary survey needs no tap here.

import { fieldAttributes } from "./controls.js";
import { el } from "./dom.js";
import { errorSlot } from "./errors.js";

const SURVEYED = "surveyed";

const outcomeOf = (draft) => draft.outcome ?? SURVEYED;
export const wasSurveyed = (draft) => outcomeOf(draft) === SURVEYED;

export function outcomeField(store) {
  const label = gettext("How did the visit go?");
  const outcomes = {
    [SURVEYED]: gettext("Surveyed"),
    refused: gettext("Entry refused"),
    not_found: gettext("Not found"),
    demolished: gettext("Demolished"),
  };
  const choice = ([value, text]) => {
    const onchange = () => store.edit((draft) => (draft.outcome = value));
    const input = el("input", { type: "radio", class: "form-check-input", name: "outcome", value, onchange });
    store.watch((draft) => (input.checked = outcomeOf(draft) === value));
    return el("label", { class: "option" }, input, text);
  };
  const hint = el("p", { class: "help mt-2 mb-0" },
    gettext("Give only the name and place, with photos or notes if they help. Your other answers come back if you choose “Surveyed”."));
  store.watch((draft) => (hint.hidden = wasSurveyed(draft)));
  return el("fieldset", fieldAttributes("outcome", label, "card visit"),
    el("legend", { class: "fw-bold mb-0" }, label),
    el("div", { class: "answers" }, Object.entries(outcomes).map(choice)), hint, errorSlot("outcome"));
}
