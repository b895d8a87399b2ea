// The two forms' arithmetic, in exact hundredths, as in codes/methods/fema.py and dpt.py.

import { inBasin } from "./building.js";

const sum = (points) => points.reduce((total, each) => total + each, 0);
const unscored = (status, missing = []) => ({ status, score: null, level: null, missing });

function scored(points, { cut_off, medium_from }, figures) {
  const score = points / 100;
  const level = score >= cut_off ? "low" : score >= medium_from ? "medium" : "high";
  return { status: "scored", score, level, missing: [], ...figures };
}

function regionOf(hazard, sheet) {
  if (inBasin(hazard)) return sheet.basin_regions[hazard];
  const reached = (steps, value) => steps.filter((step) => value >= step).length;
  return sheet.regions[Math.max(reached(sheet.ss_from, hazard[0]), reached(sheet.s1_from, hazard[1]))];
}

/** Adds up the named cells of one column. An item that does not apply is given as false or undefined. */
const column =
  (sheet, region, type) =>
  (...items) =>
    sum(items.filter(Boolean).map((item) => sheet.cells[region][type][sheet.items.indexOf(item)]));

const soilOf = (facts, unknown) => (facts.soil === "F" ? "E" : (facts.soil ?? unknown));

/** The points of each group that the items name, held to its cap. */
function level2Groups(items, sheet, region) {
  const cells = sheet.level2_cells[region];
  const groups = {};
  for (const item of new Set(items)) {
    const group = sheet.level2_groups[item];
    groups[group] = (groups[group] ?? 0) + cells[item];
  }
  for (const group of sheet.level2_capped) {
    if (group in groups) groups[group] = Math.max(groups[group], cells[`${group}_cap`]);
  }
  return groups;
}

export function fema({ facts, hazard, vertical, plan, design, missing }, tables) {
  if (missing.length) return unscored("incomplete", missing);
  const sheet = tables.fema;
  const region = regionOf(hazard, sheet);
  const total = column(sheet, region, facts.building_type);
  const soil = soilOf(facts, sheet.unknown_soil[inBasin(hazard) ? "basin" : "rock"]);
  const softSoil = facts.storeys <= sheet.low_rise_storeys ? "soil_e_low" : "soil_e_high";
  const points = (groups) =>
    Math.max(
      total("minimum"),
      sum(Object.values(groups)) +
        total(
          "basic",
          vertical !== "none" && !("vertical" in groups) && `${vertical}_vertical`,
          plan && !("plan" in groups) && "plan",
          design !== "code" && design,
          { A: "soil_ab", B: "soil_ab", E: softSoil }[soil],
        ),
    );
  const level1 = points({});
  const level2 = facts.level2 ? points(level2Groups(facts.level2, sheet, region)) : null;
  return scored(level2 ?? level1, tables, {
    region,
    level1: level1 / 100,
    level2: level2 === null ? null : level2 / 100,
  });
}

export function dpt({ facts, hazard, vertical, plan, design, missing }, tables) {
  if (facts.building_type === "MH") return unscored("not_applicable");
  if (missing.length) return unscored("incomplete", missing);
  const sheet = tables.dpt;
  const region = regionOf(hazard, sheet);
  const total = column(sheet, region, sheet.read_as[facts.building_type] ?? facts.building_type);
  return scored(
    total(
      "basic",
      facts.storeys >= sheet.mid_rise_from && (facts.storeys >= sheet.high_rise_from ? "high_rise" : "mid_rise"),
      vertical !== "none" && "vertical",
      plan && "plan",
      design !== "code" && design,
      sheet.soil_items[soilOf(facts, sheet.unknown_soil)],
    ),
    tables,
    { region },
  );
}
