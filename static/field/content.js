// From a draft to what the server is sent. It reads no page elements, so it also works on queued drafts.

import { format } from "./dom.js";
import { isBlank, UNSEEN } from "./draft.js";
import { isRealDate, readNumber } from "./numbers.js";

export const NUMERIC_KINDS = ["number", "integer", "year"];
/** @type {MemberKind[]} */
const MEMBER_KINDS = ["columns", "walls"];
const MEMBER_SIZES = {
  columns: ["count", "width_cm", "depth_cm"],
  walls: ["count", "length_m", "thickness_cm"],
};

// All that a visit with no survey reports. The form hides the rest, so the rest can neither block it nor be sent unseen.
const VISIT_GROUPS = ["identity", "place"];

/** From the street a surveyor can see damage, but cannot see that there is none. @param {Draft} draft */
const reportsStreetDamage = ({ outcome, answers: { damage_state } }) =>
  outcome === "refused" && !isBlank(damage_state) && damage_state !== "none";

/** @param {string} text */
export function numberProblem(text) {
  if (!Number.isNaN(readNumber(text))) return null;
  return format(gettext("“%(text)s” is not a number. Use digits only, with a point for decimals, such as 2.5."), {
    text,
  });
}

/** @param {Level2Item} item @param {Draft} draft */
export function level2Fits(item, draft) {
  const type = draft.answers.building_type;
  if (!item.building_types) return true;
  if (!type || type === UNSEEN) return draft.level2.picks[item.value] === true;
  return item.building_types.includes(type);
}

/** @param {Level2Item} item @param {Draft} draft */
export const level2Suggested = (item, draft) => item.suggested_by.some((key) => draft.answers[key] === true);

/** @param {Level2Item} item @param {Draft} draft */
export const level2Ticked = (item, draft) =>
  level2Fits(item, draft) && (draft.level2.picks[item.value] ?? level2Suggested(item, draft));

/**
 * A row's values, or null while one is missing or unreadable.
 * @param {MemberKind} kind @param {MemberRow} row
 */
export function readRow(kind, row) {
  const sizes = MEMBER_SIZES[kind].map((key) => [key, readNumber(String(row[key] ?? ""))]);
  if (!sizes.every(([, size]) => Number(size) > 0) || (kind === "walls" && !(row.direction && row.material)))
    return null;
  return { ...row, ...Object.fromEntries(sizes) };
}

/**
 * The server's rows as the form holds them, with each size as text.
 * @param {Survey["members"]} members @returns {Members}
 */
export const asTyped = (members) => ({ columns: typedRows("columns", members), walls: typedRows("walls", members) });

const typedRows = (kind, members) =>
  (members?.[kind] ?? []).map((row) => ({
    ...row,
    ...Object.fromEntries(MEMBER_SIZES[kind].map((key) => [key, String(row[key] ?? 1)])),
  }));

const readRows = (kind, members) => members[kind].map((row) => readRow(kind, row)).filter(Boolean);

/**
 * The area facts in m², for the surveyor to see. The server sums the rows again for the record.
 * @param {Members} members @returns {Record<string, number>}
 */
export function memberSums(members) {
  /** @type {Record<string, number>} */
  const sums = {};
  const add = (key, area) => (sums[key] = (sums[key] ?? 0) + area);
  for (const column of readRows("columns", members)) {
    const area = (column.count * column.width_cm * column.depth_cm) / 10000;
    add("column_area_m2", area);
    if (column.short) add("short_column_area_m2", area);
  }
  for (const wall of readRows("walls", members)) {
    for (const kind of ["infill_solid", "infill_open", "rc_wall_solid", "rc_wall_open"]) {
      add(`${kind}_x_m2`, 0);
      add(`${kind}_y_m2`, 0);
    }
    const kind = `${wall.material === "rc" ? "rc_wall" : "infill"}_${wall.openings ? "open" : "solid"}`;
    add(`${kind}_${wall.direction}_m2`, (wall.count * wall.length_m * wall.thickness_cm) / 100);
  }
  return sums;
}

/**
 * Whether the draft's building was on record before this visit.
 * @param {Draft} draft
 */
export const isOnServer = ({ origin, building, campus_record }) =>
  ["building", "correction"].includes(origin) || building === campus_record;

/**
 * The survey's content, and by field whatever cannot be read. The server checks ranges and contradictions.
 * @param {Draft} draft @param {Description} description @returns {{content: SurveyContent, errors: FieldErrors}}
 */
export function readDraft(draft, description) {
  const facts = {};
  /** @type {FieldErrors} */
  const errors = {};
  const outcome = draft.outcome ?? "surveyed";
  const surveyed = outcome === "surveyed";
  const members = surveyed ? draft.members : { columns: [], walls: [] };
  const counted = memberSums(members);
  for (const { key, kind, group, choices } of description.facts) {
    if (!surveyed && !VISIT_GROUPS.includes(group) && !(group === "damage" && reportsStreetDamage(draft))) continue;
    const answer = draft.answers[key];
    if (key === "level2") {
      if (draft.level2.done)
        facts[key] = /** @type {Level2Item[]} */ (choices)
          .filter((item) => level2Ticked(item, draft))
          .map((item) => item.value);
      continue;
    }
    if (isBlank(answer) || key in counted) continue;
    if (NUMERIC_KINDS.includes(kind)) {
      const problem = numberProblem(String(answer));
      if (problem) errors[key] = [problem];
      else facts[key] = readNumber(String(answer));
    } else if (kind === "text" || answer !== UNSEEN) {
      facts[key] = answer;
    }
  }
  if (!facts.name && !facts.reference) {
    if (surveyed) errors.name = [gettext("Give the building a name, so that it can be found again.")];
    else if (!("latitude" in facts) && !isOnServer(draft))
      errors.name = [gettext("Give a name or a position, so that the building can be found again.")];
  }
  if (!isRealDate(draft.surveyed_on)) errors.surveyed_on = [gettext("That month has no such day.")];
  const rowErrors = unreadRows(members);
  if (rowErrors.length) errors.members = rowErrors;

  const content = {
    building: draft.building,
    // The server prefers the uid to the name, so the uid goes once the surveyor types another name.
    campus: (!draft.campus_name || draft.campus_name === facts.campus ? draft.campus : null) ?? null,
    outcome,
    form_version: description.form_version,
    surveyed_on: draft.surveyed_on,
    facts,
    members: { columns: readRows("columns", members), walls: readRows("walls", members) },
    position: "latitude" in facts ? draft.position : {},
  };
  return { content, errors };
}

function unreadRows(members) {
  const wording = {
    columns: gettext("Columns, row %(row)s: give the number and both sizes in digits, or remove the row."),
    walls: gettext("Walls, row %(row)s: give the direction, material, number and both sizes, or remove the row."),
  };
  return MEMBER_KINDS.flatMap((kind) =>
    members[kind].flatMap((row, index) => (readRow(kind, row) ? [] : [format(wording[kind], { row: index + 1 })])),
  );
}
