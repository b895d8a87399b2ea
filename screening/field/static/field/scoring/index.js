// FEMA and DPT on the device. Every figure comes from the server's tables (screening/field/tables.py).

import { buildingOf } from "./building.js";
import { cleanFacts } from "./inputs.js";
import { dpt, fema } from "./sheets.js";

const SHAPE = 1;

export const canScoreWith = (tables) => tables?.shape === SHAPE;

/**
 * Each method's `status` is the server's: "scored", "incomplete" or "not_applicable". It is "unreadable" when the
 * server would refuse a fact that the scores read; `missing` then names those facts.
 */
export function scoreFacts(given, tables) {
  const { facts, unreadable } = cleanFacts(given, tables);
  if (unreadable.length) {
    const result = { status: "unreadable", score: null, level: null, missing: unreadable };
    return { fema: result, dpt: result };
  }
  const building = buildingOf(facts, tables);
  return { fema: fema(building, tables), dpt: dpt(building, tables) };
}
