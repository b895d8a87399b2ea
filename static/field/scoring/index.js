// FEMA and DPT on the device. Every figure comes from the server's tables (screening/fieldwork/offline/tables.py).

import { buildingOf, inBasin } from "./building.js";
import { cleanFacts } from "./inputs.js";
import { dpt, fema } from "./sheets.js";

const SHAPE = 2;

export const canScoreWith = (tables) => tables?.shape === SHAPE;

/**
 * Each method's `status` is the server's: "scored", "incomplete" or "not_applicable". It is "unreadable" when the
 * server would refuse a fact that the scores read; `missing` then names those facts.
 * `detailed` is true when a detailed evaluation is certainly needed. The server's other methods can still call for one.
 * `unsafe` is true when observed damage makes the risk high, whatever the scores.
 */
export function scoreFacts(given, tables) {
  const { facts, unreadable } = cleanFacts(given, tables);
  const unsafe = tables.unsafe_damage.includes(facts.damage_state);
  if (unreadable.length) {
    const result = { status: "unreadable", score: null, level: null, missing: unreadable };
    return { fema: result, dpt: result, detailed: false, unsafe };
  }
  const building = buildingOf(facts, tables);
  const methods = { fema: fema(building, tables), dpt: dpt(building, tables) };
  const underCutOff = Object.values(methods).some(({ score }) => score !== null && score < tables.cut_off);
  return { ...methods, detailed: underCutOff || hasDanger(building, tables.detailed), unsafe };
}

/** Findings that call for a detailed evaluation whatever the scores, as in codes/risk/level.py. */
function hasDanger({ facts, hazard, vertical }, { findings, level2, damage, tall_in_basin_from }) {
  const tallInBasin = inBasin(hazard) && facts.storeys >= tall_in_basin_from;
  const found = findings.some((key) => facts[key]) || (facts.level2 ?? []).some((item) => level2.includes(item));
  return facts.soil === "F" || tallInBasin || vertical === "severe" || found || damage.includes(facts.damage_state);
}
