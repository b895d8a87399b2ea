// The order of the form: the walk-around first, then the folded sections.

import { buildingTypeField } from "./building_type.js";
import { answerTheRest, described, factField, finding, findingGroup, fold, question } from "./controls.js";
import { dateField } from "./date.js";
import { drawing, el, setText } from "./dom.js";
import { isBlank } from "./draft.js";
import { level2Field } from "./level2.js";
import { liveScore } from "./live_score.js";
import { memberFields } from "./members.js";
import { photoFields } from "./photos.js";
import { placeFields, positionFields } from "./place.js";
import { outcomeField, wasSurveyed } from "./visit.js";

const JUDGEMENTS = ["vertical_irregularity", "plan_irregularity"];
const CHECKLISTS = ["ruggieri_structure", "ruggieri_nonstructure", "ruggieri_organisation"];

/** Hands out each fact once. Whatever no section takes lands in "More details", so a new fact is never left out. */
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

export function sections(store, description, setup) {
  const take = new Unplaced(description.facts);
  const groupLabel = (name) => description.groups.find((group) => group.key === name).label;
  const fields = (facts) =>
    el(
      "div",
      { class: "columns" },
      facts.map((fact) => factField(store, fact)),
    );
  const corridors = take.one("corridors_both_sides");

  const step = (title, ...children) => el("section", { class: "card step" }, el("h2", {}, title), children);
  const findings = (name, title = groupLabel(name)) => step(title, findingGroup(store, name, take.findings(name)));
  const walkAround = [
    step(
      gettext("Name and place"),
      factField(store, take.one("name")),
      // A campus that was filled in for the surveyor must be seen, not folded away.
      !isBlank(store.draft.answers.campus) && factField(store, take.one("campus")),
      placeFields(store, setup, description.provinces, take.one("province"), take.one("district")),
      positionFields(store, setup, take.some("latitude", "longitude")),
      dateField(store, setup.language),
    ),
    step(gettext("Use, size and age"), fields(take.some("use", "occupants", "storeys", "year_built"))),
    step(gettext("Building type"), buildingTypeField(store, take.one("building_type"))),
    findings("elevation"),
    findings("plan"),
    findings("condition"),
    findings("site", gettext("The ground")),
    step(gettext("Photos and notes"), photoFields(store, description.photo_tags), factField(store, take.one("notes"))),
  ];

  function optional(name, label, help, ...children) {
    const section = el("details", { id: `section-${name}`, class: "card optional" });
    const badge = el("span", { class: "filled" });
    section.append(el("summary", {}, el("span", {}, described({ label, help }), badge)), ...children.flat(Infinity));
    const fieldsIn = () => [...section.querySelectorAll("[data-field]")];
    store.watch((draft) =>
      setText(badge, fieldsIn().some(({ dataset }) => isAnswered(draft, dataset.field)) ? gettext("Has answers") : ""),
    );
    return section;
  }

  /** The checklists are half of the form's elements and are seldom used, so an empty one is drawn when first opened. */
  function checklist(name) {
    const facts = take.group(name);
    const list = fold(groupLabel(name));
    const draw = () =>
      list.append(
        ...facts.map((fact) => question(store, fact, fact.choices)),
        answerTheRest(store, name, facts, [{ value: "low", label: gettext("I looked: the rest are low risk") }]),
      );
    if (facts.some(({ key }) => isAnswered(store.draft, key))) draw();
    else list.addEventListener("toggle", draw, { once: true });
    return list;
  }
  const ratings = description.facts.find((fact) => fact.group === CHECKLISTS[0]).choices;

  const deeper = [
    optional(
      "site",
      gettext("Soil and shaking"),
      gettext("If you have a soil report, or a hazard other than the district's."),
      fields(take.group("site")),
    ),
    optional(
      "level2",
      groupLabel("level2"),
      gettext("Refines the FEMA score."),
      level2Field(store, take.one("level2")),
    ),
    optional(
      "members",
      groupLabel("members"),
      gettext("Adds the NCREE and Tohoku scores. Bring a tape measure."),
      factField(store, take.one("upper_floor_area_m2")),
      finding(store, corridors, drawing(corridors.key)),
      memberFields(store, take.group("members")),
    ),
    optional(
      "ruggieri",
      gettext("Ruggieri's checklist"),
      gettext("Adds the Ruggieri score, once every question is answered."),
      el(
        "ul",
        { class: "help" },
        ratings.map(({ label, help }) => el("li", {}, el("b", {}, label), `: ${help}`)),
      ),
      CHECKLISTS.map(checklist),
      fold(gettext("Type the indices instead"), fields(take.group("ruggieri_indices"))),
    ),
    optional(
      "damage",
      groupLabel("damage"),
      gettext("Only after an earthquake. Tag photos of the damage as defects."),
      fields(take.group("damage")),
    ),
  ];
  const details = optional(
    "details",
    gettext("More details"),
    gettext("Campus and address; height and floor area, which the regulations ask about; your own judgement."),
    fields(take.where(() => true)),
  );

  const moreTime = el("h2", { class: "mt-4" }, gettext("If you have more time"));
  const score = liveScore(store, description, setup);

  // Every visit has the first and last steps: its name and place, and its photos and notes.
  const surveyOnly = [...walkAround.slice(1, -1), moreTime, details, ...deeper, score];
  store.watch((draft) => {
    for (const part of surveyOnly) part.hidden = !wasSurveyed(draft);
  });

  return [outcomeField(store), walkAround, moreTime, details, deeper, score];
}

export function isAnswered(draft, key) {
  if (key === "level2") return draft.level2.done;
  if (key === "members") return draft.members.columns.length + draft.members.walls.length > 0;
  if (key === "position") return !isBlank(draft.answers.latitude);
  return !isBlank(draft.answers[key]);
}
