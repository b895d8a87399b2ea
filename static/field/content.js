// From a draft to what the server is sent. No page is needed, so a queued draft reads the same way.

import { format } from "./dom.js";
import { isBlank, UNSEEN } from "./draft.js";
import { isRealDate, readNumber } from "./numbers.js";

export const NUMERIC_KINDS = ["number", "integer", "year"];
export const MEMBER_SIZES = {
  columns: ["count", "width_cm", "depth_cm"],
  walls: ["count", "length_m", "thickness_cm"],
};

// All that a visit with no survey reports. The form hides the rest, so the rest can neither block it nor be sent unseen.
const VISIT_GROUPS = ["identity", "place"];

export function numberProblem(text) {
  if (!Number.isNaN(readNumber(text))) return null;
  return format(gettext("“%(text)s” is not a number. Use digits only, with a point for decimals, such as 2.5."), {
    text,
  });
}

export function level2Fits(item, draft) {
  const type = draft.answers.building_type;
  if (!item.building_types) return true;
  if (isBlank(type) || type === UNSEEN) return draft.level2.picks[item.value] === true;
  return item.building_types.includes(type);
}

export const level2Suggested = (item, draft) => item.suggested_by.some((key) => draft.answers[key] === true);

export const level2Ticked = (item, draft) =>
  level2Fits(item, draft) && (draft.level2.picks[item.value] ?? level2Suggested(item, draft));

/** A row's values, or null while one is missing or unreadable. */
export function readRow(kind, row) {
  const sizes = MEMBER_SIZES[kind].map((key) => [key, readNumber(row[key])]);
  if (!sizes.every(([, size]) => size > 0) || (kind === "walls" && !(row.direction && row.material))) return null;
  return { ...row, ...Object.fromEntries(sizes) };
}

/** The server's rows as the form holds them, with each size as text. */
export const asTyped = (members) =>
  Object.fromEntries(
    Object.entries(MEMBER_SIZES).map(([kind, sizes]) => [
      kind,
      (members?.[kind] ?? []).map((row) => ({
        ...row,
        ...Object.fromEntries(sizes.map((key) => [key, String(row[key] ?? 1)])),
      })),
    ]),
  );

const readRows = (kind, members) => members[kind].map((row) => readRow(kind, row)).filter(Boolean);

/** The area facts in m², for the surveyor to see. The server sums the rows again for the record. */
export function memberSums(members) {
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

/** Whether the draft's building was on record before this visit. */
export const isOnServer = ({ origin, building, campus_record }) =>
  ["building", "correction"].includes(origin) || building === campus_record;

/** The survey's content, and by field whatever cannot be read. Ranges and contradictions are the server's to judge. */
export function readDraft(draft, description) {
  const facts = {};
  const errors = {};
  const outcome = draft.outcome ?? "surveyed";
  const surveyed = outcome === "surveyed";
  const members = surveyed ? draft.members : { columns: [], walls: [] };
  const counted = memberSums(members);
  for (const { key, kind, group, choices } of description.facts) {
    if (!surveyed && !VISIT_GROUPS.includes(group)) continue;
    const answer = draft.answers[key];
    if (key === "level2") {
      if (draft.level2.done) facts[key] = choices.filter((item) => level2Ticked(item, draft)).map((item) => item.value);
      continue;
    }
    if (isBlank(answer) || key in counted) continue;
    if (NUMERIC_KINDS.includes(kind)) {
      if (numberProblem(answer)) errors[key] = [numberProblem(answer)];
      else facts[key] = readNumber(answer);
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
  return Object.entries(wording).flatMap(([kind, text]) =>
    members[kind].flatMap((row, index) => (readRow(kind, row) ? [] : [format(text, { row: index + 1 })])),
  );
}
