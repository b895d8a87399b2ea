// How the visit ended. An ordinary survey needs no tap here.

import { fieldAttributes } from "./controls.js";
import { el } from "./dom.js";
import { isBlank } from "./draft.js";
import { errorSlot } from "./errors.js";

const SURVEYED = "surveyed";

const outcomeOf = (draft) => draft.outcome ?? SURVEYED;
export const wasSurveyed = (draft) => outcomeOf(draft) === SURVEYED;

export const outcomeNames = () => ({
  [SURVEYED]: gettext("Surveyed"),
  refused: gettext("Entry refused"),
  not_found: gettext("Not found"),
  demolished: gettext("Demolished"),
});

/**
 * Makes an ended visit that names no building a visit to the campus's own record.
 * "Demolished" takes a campus out of every total, so for that the surveyor must type its name.
 */
export function aimAtWholeCampus(draft) {
  const { name } = draft.answers;
  const whole = isBlank(name) ? draft.outcome !== "demolished" : name.trim() === draft.campus_name;
  const neverSent = !draft.confirmed && !draft.unconfirmed.length;
  if (!whole || !neverSent || wasSurveyed(draft) || !draft.campus_record || draft.answers.campus !== draft.campus_name)
    return;
  draft.building = draft.campus_record;
  draft.answers.name = draft.campus_name;
}

export function outcomeField(store) {
  const label = gettext("How did the visit go?");
  const choice = ([value, text]) => {
    const onchange = () => store.edit((draft) => (draft.outcome = value));
    const input = el("input", { type: "radio", class: "form-check-input", name: "outcome", value, onchange });
    store.watch((draft) => {
      input.checked = outcomeOf(draft) === value;
      input.disabled = value === SURVEYED && draft.building === draft.campus_record;
    });
    return el("label", { class: "option" }, input, text);
  };
  const hint = el(
    "p",
    { class: "help mt-2 mb-0" },
    gettext(
      "Give only the name and place, with photos or notes if they help. Your other answers come back if you choose “Surveyed”.",
    ),
    " ",
    store.draft.campus_record && gettext("If the whole campus refused entry or was not found, leave the name blank."),
  );
  store.watch((draft) => (hint.hidden = wasSurveyed(draft)));
  return el(
    "fieldset",
    fieldAttributes("outcome", label, "card visit"),
    el("legend", { class: "fw-bold mb-0" }, label),
    el("div", { class: "answers" }, Object.entries(outcomeNames()).map(choice)),
    hint,
    errorSlot("outcome"),
  );
}
