// How the visit ended. An ordinary survey needs no tap here.

import { chip, fieldAttributes, fold } from "./controls.js";
import { el } from "./dom.js";
import { isBlank } from "./draft.js";
import { errorSlot } from "./errors.js";

const SURVEYED = "surveyed";

const outcomeOf = (draft) => draft.outcome ?? SURVEYED;
/** @param {Draft} draft */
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
 * @param {Draft} draft
 */
export function aimAtWholeCampus(draft) {
  const { name } = draft.answers;
  const whole = isBlank(name) ? draft.outcome !== "demolished" : name?.trim() === draft.campus_name;
  const neverSent = !draft.confirmed && !draft.unconfirmed.length;
  if (!whole || !neverSent || wasSurveyed(draft) || !draft.campus_record || draft.answers.campus !== draft.campus_name)
    return;
  draft.building = draft.campus_record;
  draft.answers.name = draft.answers.campus;
}

/** @param {Store} store */
export function outcomeField(store) {
  const label = gettext("How did the visit go?");
  const choice = ([value, text]) => {
    const onchange = () => store.edit((draft) => (draft.outcome = value));
    const input = el("input", { type: "radio", class: "form-check-input", name: "outcome", value, onchange });
    store.watch((draft) => {
      input.checked = outcomeOf(draft) === value;
      input.disabled = value === SURVEYED && draft.building === draft.campus_record;
    });
    return chip(input, text);
  };
  const hint =
    store.draft.campus_record &&
    el("p", { class: "help" }, gettext("If the whole campus refused entry or was not found, leave the name blank."));
  const section = fold(
    gettext("Could not survey it?"),
    el(
      "fieldset",
      fieldAttributes("outcome", label, "visit"),
      el("legend", { class: "visually-hidden" }, label),
      el("div", { class: "chips" }, Object.entries(outcomeNames()).map(choice)),
      hint,
      errorSlot("outcome"),
    ),
  );
  section.open = !wasSurveyed(store.draft);
  return section;
}
