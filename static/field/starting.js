// Where a draft starts: one kept on the phone, a new building, the last one, a campus, a known building, or a survey to correct.

import { asTyped, level2Suggested, memberSums, readDraft } from "./content.js";
import { typedDate } from "./date.js";
import { loadNote, saveNote } from "./device.js";
import { blankDraft, nameOf } from "./draft.js";
import { hasTwin, newRecord } from "./draft_keeper.js";
import { readPoint } from "./nearby.js";
import { localYear, today } from "./numbers.js";
import { answerSendBack, isQueued } from "./sending.js";

// These stay the same between visits. Findings and notes belong to the visit that made them.
const LASTING_GROUPS = ["identity", "place", "site", "use", "size", "age", "structure", "members"];

// What a row of identical buildings shares, and what is each one's own even so.
const SHARED_GROUPS = ["place", "site", "use", "size", "age", "structure", "elevation", "plan", "condition", "members"];
const NEVER_SHARED = ["latitude", "longitude", "deterioration"];
const SHARED_ON_A_CAMPUS = ["campus", "agency", "address", "subdistrict"];

/**
 * @typedef {Omit<FieldPage, "records"> & {
 *   records: DeviceRecord[], pack?: Pack | null, refreshed: Promise<Pack | null>, language: string
 * }} StartingContext
 */

/**
 * The record that the address asks for: work already begun if there is any, else a new one. Null if there is none to be had.
 * @param {URLSearchParams} query @param {StartingContext} context
 * @returns {Promise<DeviceRecord | null | undefined>}
 */
export async function startingRecord(query, context) {
  const { records, user, description } = context;
  const asked = ({ id, draft, finished }) =>
    id === query.get("draft") ||
    draft.survey === query.get("survey") ||
    (draft.building === query.get("building") && draft.origin === "building" && !finished);
  const found = records.filter(asked);
  const begun = found.find(({ finished }) => !finished) ?? found[0];
  if (begun) {
    // A draft made before an update gains whatever drafts have gained since.
    const draft = { ...blankDraft(description.form_version), ...begun.draft };
    if (isQueued(begun) && query.has("survey")) return changesTo({ ...begun, draft });
    return { ...begun, draft, clash: hasTwin(begun, records) };
  }
  const draft = query.has("draft") ? null : await startingDraft(query, context);
  return draft && newRecord(user.uid, draft);
}

/** Changes to a queued survey are a draft of their own. The survey stays queued until they are finished and replace it. */
function changesTo({ user, id, draft, finished }) {
  const photos = draft.photos.map((photo) => ({ ...photo, offered: true, deleting: photo.removed }));
  return { ...newRecord(user, { ...draft, photos, unsent: false }), replaces: { id, at: finished.at } };
}

/** @param {URLSearchParams} query @param {StartingContext} context */
async function startingDraft(query, { user, api, description, language, pack, refreshed }) {
  const assigned = (kind, from) => from?.assignments.find((each) => each[kind]?.uid === query.get(kind));
  if (query.has("survey")) {
    const uid = String(query.get("survey"));
    const survey = pack?.returned.find((each) => each.uid === uid) ?? (await api.survey(encodeURIComponent(uid)));
    return draftForCorrection(description, survey, language);
  }
  if (query.has("building")) {
    const assignment = assigned("building", pack);
    const building = assignment?.building ?? (await api.building(encodeURIComponent(String(query.get("building")))));
    return draftForBuilding(description, building, language);
  }
  if (query.has("campus")) {
    const assignment = assigned("campus", pack) ?? assigned("campus", await refreshed);
    return assignment && draftForCampus(description, assignment, language);
  }
  const last = await loadNote(user.uid, "last").catch(() => null);
  if (last && query.get("like") === "last") return draftLike(description, last);
  return { ...blankDraft(description.form_version), ...placeOf(last) };
}

/** A surveyor is taken to be in the last building's district only on the day of that survey. */
function placeOf(last) {
  if (last?.surveyed_on !== today()) return { answers: { province: last?.answers.province } };
  const { province, district } = last.answers;
  return { answers: { province, district }, district_from: readPoint(last.answers) };
}

/**
 * Keeps a finished survey as the pattern for the next one. Corrections and ended visits are not kept.
 * @param {string} user @param {Draft} draft
 */
export async function rememberLast(user, draft) {
  if (draft.outcome === "surveyed" && draft.origin !== "correction")
    await saveNote(user, "last", draft).catch(console.warn);
}

/** @param {Description} description @param {Draft} last */
function draftLike(description, last) {
  /** @type {Draft} */
  const draft = { ...blankDraft(description.form_version), origin: "like", about: nameOf(last), members: last.members };
  for (const { key, group } of description.facts) {
    if (SHARED_GROUPS.includes(group) && !NEVER_SHARED.includes(key) && key in last.answers)
      draft.answers[key] = last.answers[key];
  }
  draft.district_from = readPoint(last.answers);
  if (last.answers.campus) {
    for (const key of SHARED_ON_A_CAMPUS) draft.answers[key] = last.answers[key];
    Object.assign(draft, { campus: last.campus, campus_name: last.campus_name ?? last.answers.campus });
  }
  return draft;
}

/**
 * @param {Description} description @param {{campus: AssignedCampus, note: string}} assignment
 * @param {string} language
 */
function draftForCampus(description, { campus, note }, language) {
  /** @type {Draft} */
  const draft = { ...blankDraft(description.form_version), origin: "campus", about: campus.name, comment: note };
  Object.assign(draft, { campus: campus.uid, campus_name: campus.name, campus_record: campus.record ?? null });
  copyAnswers(draft, campus, description.facts, language);
  return draft;
}

/** @param {Description} description @param {KnownBuilding} building @param {string} language */
function draftForBuilding(description, building, language) {
  /** @type {Draft} */
  const draft = { ...blankDraft(description.form_version), origin: "building", building: building.uid };
  const { survey } = building;
  if (survey) {
    // A known danger in the ground is kept; an earlier "no" is asked again.
    const lasts = (fact) =>
      LASTING_GROUPS.includes(fact.group) && fact.key !== "notes" && survey.facts[fact.key] !== false;
    copyAnswers(draft, survey, description.facts.filter(lasts), language);
    Object.assign(draft, { campus: survey.campus, campus_name: survey.facts.campus ?? null });
    if (survey.state === "returned") draft.comment = survey.comment;
    const { damage_state, damage_event, damage_date } = survey.facts;
    if (damage_state && damage_state !== "none") draft.known_damage = { damage_state, damage_event, damage_date };
  }
  draft.answers.reference = building.reference;
  draft.about = nameOf(draft);
  return draft;
}

/** @param {Description} description @param {Survey} survey @param {string} language */
function draftForCorrection(description, survey, language) {
  /** @type {Draft} */
  const draft = {
    ...blankDraft(description.form_version),
    origin: "correction",
    outcome: survey.outcome ?? "surveyed",
  };
  const sentBack = survey.state === "returned";
  draft.comment = sentBack ? survey.comment : "";
  draft.survey = survey.uid;
  draft.building = survey.building;
  draft.campus = survey.campus;
  draft.campus_name = survey.facts.campus ?? null;
  draft.surveyed_on = survey.surveyed_on ?? draft.surveyed_on;
  copyAnswers(draft, survey, description.facts, language);
  draft.photos = survey.photos.map(({ uid, tag, caption, thumbnail_url }) => ({
    uid,
    tag,
    caption,
    removed: false,
    offered: true,
    confirmed: { tag, caption, thumbnail_url },
  }));
  draft.about = survey.facts.name ?? survey.reference;
  const content = JSON.stringify(readDraft(draft, description).content);
  draft.confirmed = { revision: survey.revision, content, building_url: survey.building_url };
  if (sentBack) answerSendBack(draft, survey);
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
    else if (key === "damage_date") draft.answers[key] = typedDate(value, language);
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
