// Where a draft starts: a new building, a known building, or a survey to correct.

import { MEMBER_SIZES, level2Suggested, memberSums, readDraft } from "./content.js";
import { blankDraft } from "./draft.js";
import { localYear } from "./numbers.js";

// These stay the same between visits. Findings and notes belong to the visit that made them.
const LASTING_GROUPS = ["identity", "place", "site", "use", "size", "age", "structure", "members"];

const placeKey = (user) => `quakescreen.place.${user}`;

export function rememberPlace(user, { province, district }) {
  try {
    localStorage.setItem(placeKey(user), JSON.stringify({ province, district }));
  } catch {
    // Without storage the next survey just asks again.
  }
}

function lastPlace(user) {
  try {
    return JSON.parse(localStorage.getItem(placeKey(user))) ?? {};
  } catch {
    return {};
  }
}

export function draftForNewBuilding(description, user) {
  return { ...blankDraft(description.form_version), answers: lastPlace(user) };
}

export function draftForBuilding(description, building, language) {
  const draft = blankDraft(description.form_version);
  draft.building = building.uid;
  if (building.survey) {
    // A known danger in the ground is kept; an earlier "no" is asked again.
    const lasts = (fact) =>
      LASTING_GROUPS.includes(fact.group) && fact.key !== "notes" && building.survey.facts[fact.key] !== false;
    copyAnswers(draft, building.survey, description.facts.filter(lasts), language);
  }
  draft.answers.reference = building.reference;
  return draft;
}

export function draftForCorrection(description, survey, language) {
  const draft = blankDraft(description.form_version);
  draft.survey = survey.uid;
  draft.building = survey.building;
  draft.surveyed_on = survey.surveyed_on ?? draft.surveyed_on;
  copyAnswers(draft, survey, description.facts, language);
  draft.photos = survey.photos.map(({ uid, tag, caption, thumbnail_url }) => (
    { uid, tag, caption, removed: false, offered: true, confirmed: { tag, caption, thumbnail_url } }
  ));
  const content = JSON.stringify(readDraft(draft, description).content);
  draft.confirmed = { revision: survey.revision, content, building_url: survey.building_url };
  return draft;
}

function copyAnswers(draft, survey, facts, language) {
  draft.position = survey.position ?? {};
  for (const [kind, sizes] of Object.entries(MEMBER_SIZES)) {
    draft.members[kind] = (survey.members?.[kind] ?? []).map((row) => ({
      ...row,
      ...Object.fromEntries(sizes.map((key) => [key, String(row[key] ?? 1)])),
    }));
  }
  // A counted sum must go when its rows do, so it is not copied as if typed.
  const counted = memberSums(draft.members);
  for (const { key, kind } of facts) {
    const value = survey.facts[key];
    if (value == null || key in counted || key === "level2") continue;
    if (kind === "boolean") draft.answers[key] = value;
    else draft.answers[key] = String(kind === "year" ? localYear(value, language) : value);
  }
  const level2 = facts.find((fact) => fact.key === "level2");
  if (level2 && survey.facts.level2) {
    draft.level2.done = true;
    for (const item of level2.choices) {
      const found = survey.facts.level2.includes(item.value);
      if (found || level2Suggested(item, draft)) draft.level2.picks[item.value] = found;
    }
  }
}
