// Which notice the ratings propose, and what a finished inspection needs. The server applies the same rules.

import { format } from "../dom.js";
import { isBlank, newUid } from "../draft.js";
import { readPoint } from "../nearby.js";

/** @type {Notice[]} */
export const NOTICES = ["green", "yellow", "red"];
const RED_IF_SEVERE = ["collapse", "leaning", "structure", "ground"];
const MOST_PHOTOS = 30;

/** @param {Notice | ""} notice @param {Notice | ""} than */
export const isMilder = (notice, than) => NOTICES.indexOf(notice || null) < NOTICES.indexOf(than || null);

/** Empty until every danger is rated. @param {Answers} answers @param {Choice[]} dangers @returns {Notice | ""} */
export function proposedNotice(answers, dangers) {
  const ratings = dangers.map(({ value }) => answers[value]);
  if (ratings.includes(undefined)) return "";
  if (RED_IF_SEVERE.some((danger) => answers[danger] === "severe")) return "red";
  return ratings.every((rating) => rating === "minor") ? "green" : "yellow";
}

/** The inspector's own choice, or else the proposal. @param {Answers} answers @param {Choice[]} dangers */
export const chosenNotice = (answers, dangers) =>
  /** @type {Notice | ""} */ (answers.notice ?? proposedNotice(answers, dangers));

/** Half of a surrogate pair, or a null character, cannot be stored. @param {Answers[string]} answer */
const cleaned = (answer) =>
  String(answer ?? "")
    .replace(/[\p{Surrogate}\0]/gu, "")
    .trim();

/**
 * All that the server could refuse is caught here, before a notice is printed.
 * @param {InspectionDraft} draft @param {InspectionWords} words
 */
export function readInspection(draft, { dangers, limits }) {
  const { answers, target } = draft;
  const notice = chosenNotice(answers, dangers);
  const needsReason = notice && isMilder(notice, proposedNotice(answers, dangers));
  const restrictions = [...(notice === "yellow" ? draft.restrictions : []), cleaned(answers.restrictions)];
  const name = target ? [...target.name].slice(0, limits.name).join("") : answers.name;
  const texts = {
    name: cleaned(name),
    licence: cleaned(answers.licence),
    reason: needsReason ? cleaned(answers.reason) : "",
    restrictions: notice === "green" ? "" : restrictions.filter(Boolean).join("\n"),
    note: cleaned(answers.note),
  };
  const point = (target && readPoint(target)) ?? readPoint(answers);

  /** @type {FieldErrors} */
  const errors = {};
  const need = (key, missing, text) => missing && Object.assign(errors, { [key]: [text] });
  need("name", !target && !texts.name, gettext("Give the building's name."));
  const placed = !isBlank(answers.latitude) || !isBlank(answers.longitude);
  need("position", !point && (placed || !target), gettext("Use GPS, place a pin or type both coordinates."));
  for (const key of [...dangers.map(({ value }) => value), "went_inside"])
    need(key, answers[key] === undefined, gettext("Choose one."));
  need(
    "photos",
    draft.photos.filter(({ removed }) => !removed).length > MOST_PHOTOS,
    format(gettext("Keep at most %(most)s photos."), { most: MOST_PHOTOS }),
  );
  need("reason", needsReason && !texts.reason, gettext("Say why the notice is milder than the ratings propose."));
  need("restrictions", notice === "yellow" && !texts.restrictions, gettext("Choose or write the restrictions."));
  for (const [key, text] of Object.entries(texts)) {
    const count = [...text].length - limits[key];
    need(key, count > 0, format(gettext("This is too long by %(count)s characters."), { count }));
  }

  const { name: buildingName, ...written } = texts;
  const content = {
    response: draft.response.uid,
    case: target?.case ?? null,
    collapse_reported: target?.collapse_reported ?? false,
    building: { uid: target?.uid ?? draft.building, name: buildingName, latitude: null, longitude: null, ...point },
    ratings: Object.fromEntries(dangers.map(({ value }) => [value, String(answers[value])])),
    went_inside: answers.went_inside === true,
    notice: /** @type {Notice} */ (notice),
    barricades: answers.barricades === true,
    detailed_evaluation: answers.detailed_evaluation === true,
    ...written,
  };
  return { content, errors };
}

/** 128 random bits, as 22 characters of base64url. */
function newCode() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .slice(0, 22);
}

/**
 * The uid and the code are made only now, so that two versions of one draft never share them.
 * @param {ReturnType<typeof readInspection>["content"]} content
 * @param {{seen: string[], authority: string, inspector_name: string}} details @returns {FinishedInspection}
 */
export function freezeInspection(content, { seen, ...names }) {
  const now = new Date();
  const body = { ...content, seen, code: newCode(), inspected_at: now.toISOString() };
  return { uid: newUid(), at: now.getTime(), stored: false, body, ...names };
}
