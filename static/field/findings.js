// The walk-around's yes-or-no findings: a drawing and a few words each, and only those that the building can have.

import { answerTheRest, finding } from "./controls.js";
import { drawing, setText } from "./dom.js";
import { isBlank, UNSEEN } from "./draft.js";
import { readNumber } from "./numbers.js";
import { nextStep } from "./steps.js";

const NO_WOODEN_FLOOR = ["S1", "S2", "S3", "S4", "S5", "C1", "C2", "C3", "PC1", "PC2"];
const NO_FRAME = ["W1", "W1A", "MH", "PC1", "RM1", "RM2", "URM"];
const oneStorey = ({ storeys }) => readNumber(storeys) === 1;

/** When a finding cannot occur. It is then not asked, and stays unknown. Our own decision. */
const RULED_OUT = {
  cripple_wall: ({ building_type }) => NO_WOODEN_FLOOR.includes(building_type),
  beams_off_columns: ({ building_type }) => NO_FRAME.includes(building_type),
  out_of_plane_setback: oneStorey,
  in_plane_setback: oneStorey,
};

const hints = () => ({
  soft_storey: gettext("One storey is open or tall"),
  out_of_plane_setback: gettext("Upper walls overhang or step back"),
  short_columns: gettext("Beside part-height walls"),
  in_plane_setback: gettext("A wall shifts to another bay"),
  split_level: gettext("Floors do not line up"),
  cripple_wall: gettext("Short wooden wall under the floor"),
  sloping_site: gettext("Falls a storey or more"),
  torsion: gettext("Walls mostly on one side"),
  non_parallel: gettext("A wedge or triangle"),
  reentrant_corner: gettext("L, T or U shape"),
  diaphragm_opening: gettext("Over half its width"),
  beams_off_columns: gettext("Beams pass beside them"),
  pounding: gettext("A neighbour is too close"),
  deterioration: gettext("Cracks, rust, rot or sinking"),
  modified: gettext("Storeys added or walls removed"),
  falling_hazards: gettext("Parapets, signs or tanks"),
  vital_equipment_hazards: gettext("Generators, pumps or medical gas"),
  liquefaction: gettext("Loose, wet sand"),
  landslide: gettext("On or near a steep slope"),
  fault_rupture: gettext("Shown on a fault map"),
});

/** @param {Store} store @param {string} name @param {Fact[]} facts */
export function findingList(store, name, facts) {
  const { answers } = store.draft;
  const words = hints();
  const isOpen = ({ key }) => isBlank(answers[key]) && !RULED_OUT[key]?.(answers);
  const open = () => facts.filter(isOpen);
  const rows = facts.map((fact) => finding(store, fact, { picture: drawing(fact.key), hint: words[fact.key] }));
  const offers = [
    { value: false, label: "" },
    { value: UNSEEN, label: "" },
  ];
  const rest = answerTheRest(store, name, open, offers, nextStep);
  const [none, unseen] = rest.children;

  store.watch(() => {
    // An answer that was given stays in view, since it will be sent.
    for (const [index, fact] of facts.entries()) rows[index].hidden = isBlank(answers[fact.key]) && !isOpen(fact);
    const begun = facts.some(({ key }) => !isBlank(answers[key]));
    setText(none, begun ? gettext("None of the rest") : gettext("None of these"));
    setText(unseen, begun ? gettext("Could not see the rest") : gettext("Could not see"));
    rest.hidden = !open().length;
  });
  return { content: [rows, rest], open: () => open().map(({ key }) => key) };
}
