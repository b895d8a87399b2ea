// The survey's steps: the walk-around first, then photos and the optional sections.

import { buildingTypeField } from "./building_type.js";
import { answerTheRest, factField, finding, fold, question } from "./controls.js";
import { dateField } from "./date.js";
import { drawing, el, setText } from "./dom.js";
import { isBlank } from "./draft.js";
import { findingList } from "./findings.js";
import { level2Field } from "./level2.js";
import { memberFields } from "./members.js";
import { photoFields } from "./photos.js";
import { placeFields, positionFields } from "./place.js";
import { useAndSizeFields } from "./use_and_size.js";
import { outcomeField, wasSurveyed } from "./visit.js";

const JUDGEMENTS = ["vertical_irregularity", "plan_irregularity"];
const USE_AND_SIZE = ["use", "storeys", "occupants", "year_built"];
const CHECKLISTS = ["ruggieri_structure", "ruggieri_nonstructure", "ruggieri_organisation"];

/** Hands out each fact once. Whatever no step takes lands among the optional details, so a new fact is never left out. */
class Unplaced {
  constructor(facts) {
    this.facts = new Map(facts.map((fact) => [fact.key, fact]));
  }

  one(key) {
    const fact = this.facts.get(key);
    this.facts.delete(key);
    return fact;
  }

  some = (...keys) => keys.map((key) => this.one(key));
  where = (test) => [...this.facts.values()].filter(test).map((fact) => this.one(fact.key));
  group = (name) => this.where((fact) => fact.group === name);
  findings = (name) =>
    this.where((fact) => fact.group === name && fact.kind === "boolean" && !JUDGEMENTS.includes(fact.key));
}

/** @param {Draft} draft @param {string} key */
function isAnswered(draft, key) {
  if (key === "level2") return draft.level2.done;
  if (key === "members") return draft.members.columns.length + draft.members.walls.length > 0;
  if (key === "position") return !isBlank(draft.answers.latitude);
  return !isBlank(draft.answers[key]);
}

const unanswered = (keys) => (draft) => (wasSurveyed(draft) ? keys.filter((key) => !isAnswered(draft, key)) : []);
const groupLabel = ({ groups }, name) => groups.find(({ key }) => key === name).label;

/** @param {Store} store @param {Description} description @param {Setup} setup @returns {import("./steps.js").Step[]} */
export function surveySteps(store, description, setup) {
  const take = new Unplaced(description.facts);
  const corridors = take.one("corridors_both_sides");
  const position = positionFields(store, setup, take.some("latitude", "longitude"));
  const findings = (name, title = groupLabel(description, name)) => ({
    name,
    title,
    applies: wasSurveyed,
    ...findingList(store, name, take.findings(name)),
  });
  return [
    {
      name: "place",
      title: gettext("Name and place"),
      open: unanswered(["name", "position", "province", "district"]),
      content: [
        factField(store, take.one("name")),
        // A campus that was filled in for the surveyor must be seen, not folded away.
        !isBlank(store.draft.answers.campus) && factField(store, { ...take.one("campus"), help: null }),
        position.field,
        placeFields(store, setup, description.provinces, take.one("province"), take.one("district")),
        el("div", { class: "folds" }, position.typed, dateField(store, setup.language), outcomeField(store)),
      ],
    },
    {
      name: "use",
      title: gettext("Use, size and age"),
      applies: wasSurveyed,
      open: unanswered(USE_AND_SIZE),
      content: useAndSizeFields(store, take.some(...USE_AND_SIZE)),
    },
    {
      name: "type",
      title: gettext("Building type"),
      applies: wasSurveyed,
      open: unanswered(["building_type"]),
      content: [buildingTypeField(store, take.one("building_type"))],
    },
    findings("elevation"),
    findings("plan"),
    findings("condition"),
    findings("site", gettext("The ground")),
    {
      name: "finish",
      title: gettext("Photos and notes"),
      content: [
        photoFields(store, description.photo_tags),
        factField(store, take.one("notes")),
        optionalSections(store, description, take, corridors),
        surveyOnly(store, laterScore(store, description, setup)),
      ],
    },
  ];
}

/** Only the last step shows the scores, so the form opens without waiting for their five modules. */
function laterScore(store, description, setup) {
  const area = el("div");
  const draw = ({ liveScore }) => area.append(liveScore(store, description, setup));
  requestAnimationFrame(() => setTimeout(() => import("./live_score.js").then(draw, console.warn)));
  return area;
}

function surveyOnly(store, node) {
  store.watch((draft) => (node.hidden = !wasSurveyed(draft)));
  return node;
}

/** @param {Store} store @param {Description} description @param {Unplaced} take @param {Fact} corridors */
function optionalSections(store, description, take, corridors) {
  const fields = (facts) =>
    el(
      "div",
      { class: "field-grid" },
      facts.map((fact) => factField(store, fact)),
    );
  const help = (text) => el("p", { class: "help" }, text);

  function optional(name, title, ...children) {
    const badge = el("span", { class: "filled" });
    const section = fold([el("span", {}, title), badge], children);
    section.id = `section-${name}`;
    store.watch((draft) => {
      const answered = [...section.querySelectorAll("[data-field]")].some(({ dataset }) =>
        isAnswered(draft, dataset.field),
      );
      setText(badge, answered ? gettext("Has answers") : "");
    });
    return section;
  }

  /** The checklists are half of the form's elements and are seldom used, so an empty one is drawn when first opened. */
  function checklist(name) {
    const facts = take.group(name);
    const list = fold(groupLabel(description, name));
    const open = () => facts.filter(({ key }) => !isAnswered(store.draft, key));
    const offers = [{ value: "low", label: gettext("I looked: the rest are low risk") }];
    const draw = () =>
      list.append(
        ...facts.map((fact) => question(store, fact, fact.choices)),
        answerTheRest(store, name, open, offers, () => list.querySelector("summary").focus()),
      );
    if (open().length < facts.length) draw();
    else list.addEventListener("toggle", draw, { once: true });
    return list;
  }
  const ratings = description.facts.find((fact) => fact.group === CHECKLISTS[0]).choices;

  const damage = optional("damage", "", fields([take.one("damage_state"), ...take.group("damage")]));
  const deeper = [
    optional("site", gettext("Soil and shaking"), fields(take.group("site"))),
    optional("level2", groupLabel(description, "level2"), level2Field(store, take.one("level2"))),
    optional(
      "members",
      gettext("Columns and walls"),
      help(gettext("Adds the NCREE and Tohoku scores. Bring a tape measure.")),
      factField(store, take.one("upper_floor_area_m2")),
      finding(store, corridors, { picture: drawing(corridors.key) }),
      memberFields(store, take.group("members")),
    ),
    optional(
      "ruggieri",
      gettext("Ruggieri's checklist"),
      help(gettext("Adds the Ruggieri score, once every question is answered.")),
      el(
        "ul",
        { class: "help" },
        ratings.map(({ label, help }) => el("li", {}, el("b", {}, label), `: ${help}`)),
      ),
      CHECKLISTS.map(checklist),
      fold(gettext("Type the indices instead"), fields(take.group("ruggieri_indices"))),
    ),
  ];
  const details = optional("details", gettext("Address, area and cost"), fields(take.where(() => true)));
  const closerLook = optional("closer", gettext("A closer look, for engineers"), deeper);

  store.watch(({ outcome }) => {
    const refused = outcome === "refused";
    damage.hidden = outcome === "not_found" || outcome === "demolished";
    setText(
      damage.querySelector("span"),
      refused ? gettext("Earthquake damage seen from the street") : gettext("Earthquake damage"),
    );
    damage.querySelector("option[value=none]").toggleAttribute("disabled", refused);
  });
  return el("div", { class: "folds" }, damage, surveyOnly(store, details), surveyOnly(store, closerLook));
}
