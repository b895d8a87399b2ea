// Where a draft starts: one kept on the phone, a new building, the last one, a campus, a known building, or a survey to correct.

import { asTyped, level2Suggested, memberSums, readDraft } from "./content.js";
import { loadNote, saveNote } from "./device.js";
import { blankDraft, nameOf } from "./draft.js";
import { hasTwin, newRecord } from "./draft_keeper.js";
import { localYear } from "./numbers.js";

// These stay the same between visits. Findings and notes belong to the visit that made them.
const LASTING_GROUPS = ["identity", "place", "site", "use", "size", "age", "structure", "members"];

// What a row of identical buildings shares, and what is each one's own even so.
const SHARED_GROUPS = ["place", "site", "use", "size", "age", "structure", "elevation", "plan", "condition", "members"];
const NEVER_SHARED = ["latitude", "longitude", "deterioration"];

/** The record that the address asks for: work already begun if there is any, else a new one. Null if there is none to be had. */
export async function startingRecord(query, context) {
  const { records, user, description } = context;
  const asked = ({ id, draft, finished }) => id === query.get("draft") || draft.survey === query.get("survey")
    || (draft.building === query.get("building") && draft.origin === "building" && !finished);
  const begun = records.find(asked);
  if (begun) {
    // A draft made before an update gains whatever drafts have gained since.
    const draft = { ...blankDraft(description.form_version), ...begun.draft };
    return { ...begun, draft, clash: hasTwin(begun, records) };
  }
  const draft = query.has("draft") ? null : await startingDraft(query, context);
  return draft && newRecord(user.uid, draft);
}

async function startingDraft(query, { user, api, description, language, pack, refreshed }) {
  const assigned = (kind, from) => from?.assignments.find((each) => each[kind]?.uid === query.get(kind));
  if (query.has("survey")) {
    const uid = query.get("survey");
    const survey = pack?.returned.find((each) => each.uid === uid) ?? (await api.survey(encodeURIComponent(uid)));
    return draftForCorrection(description, survey, language);
  }
  if (query.has("building")) {
    const assignment = assigned("building", pack);
    const building = assignment?.building ?? (await api.building(encodeURIComponent(query.get("building"))));
    return { ...draftForBuilding(description, building, language), comment: assignment?.note ?? "" };
  }
  if (query.has("campus")) {
    const assignment = assigned("campus", pack) ?? assigned("campus", await refreshed);
    return assignment && draftForCampus(description, assignment, language);
  }
  const last = await loadNote(user.uid, "last").catch(() => null);
  if (last && query.get("like") === "last") return draftLike(description, last);
  const { province, district } = last?.answers ?? {};
  return { ...blankDraft(description.form_version), answers: { province, district } };
}

/** Only a building that was seen today is a pattern for the next. Without storage the next survey just asks again. */
export async function rememberLast(user, draft) {
  if (draft.outcome === "surveyed" && draft.origin !== "correction") await saveNote(user, "last", draft).catch(console.warn);
}

function draftLike(description, last) {
  const draft = { ...blankDraft(description.form_version), origin: "like", about: nameOf(last), members: last.members };
  for (const { key, group } of description.facts) {
    if (SHARED_GROUPS.includes(group) && !NEVER_SHARED.includes(key) && key in last.answers) draft.answers[key] = last.answers[key];
  }
  return draft;
}

function draftForCampus(description, { campus, note }, language) {
  const draft = { ...blankDraft(description.form_version), origin: "campus", about: campus.name, campus: campus.uid, comment: note };
  copyAnswers(draft, campus, description.facts, language);
  return draft;
}

function draftForBuilding(description, building, language) {
  const draft = { ...blankDraft(description.form_version), origin: "building", building: building.uid };
  if (building.survey) {
    // A known danger in the ground is kept; an earlier "no" is asked again.
    const lasts = (fact) =>
      LASTING_GROUPS.includes(fact.group) && fact.key !== "notes" && building.survey.facts[fact.key] !== false;
    copyAnswers(draft, building.survey, description.facts.filter(lasts), language);
  }
  draft.answers.reference = building.reference;
  draft.about = nameOf(draft);
  return draft;
}

function draftForCorrection(description, survey, language) {
  const draft = { ...blankDraft(description.form_version), origin: "correction", outcome: survey.outcome ?? "surveyed" };
  const sentBack = survey.state === "returned";
  draft.comment = sentBack ? survey.comment : "";
  draft.survey = survey.uid;
  draft.building = survey.building;
  draft.campus = survey.campus;
  draft.surveyed_on = survey.surveyed_on ?? draft.surveyed_on;
  copyAnswers(draft, survey, description.facts, language);
  draft.photos = survey.photos.map(({ uid, tag, caption, thumbnail_url }) => (
    { uid, tag, caption, removed: false, offered: true, confirmed: { tag, caption, thumbnail_url } }
  ));
  draft.about = survey.facts.name ?? survey.reference;
  // Only a new revision returns a survey to the officer, even when just a photo was wanted.
  const content = sentBack ? null : JSON.stringify(readDraft(draft, description).content);
  draft.confirmed = { revision: survey.revision, content, building_url: survey.building_url };
  return draft;
}

function copyAnswers(draft, survey, facts, language) {
  draft.position = survey.position ?? {};
  draft.members = asTyped(survey.members);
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
