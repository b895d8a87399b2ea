// What both methods derive from clean facts: the hazard, the seismic design and the irregularities.

// Mildest first. Unknown is in neither, so any answer replaces it.
const VERTICALS = ["none", "moderate", "severe"];
const PLANS = [false, true];
const worse = (stated, found, order) => (order.indexOf(found) > order.indexOf(stated) ? found : stated);

export function buildingOf(facts, tables) {
  const province = tables.provinces[facts.province];
  const hazard = hazardOf(facts, province);
  const vertical = worse(facts.vertical_irregularity, verticalOf(facts, tables.features), VERTICALS);
  const plan = worse(facts.plan_irregularity, planOf(facts, tables.features), PLANS);
  const known = { ...facts, province: hazard, vertical_irregularity: vertical, plan_irregularity: plan };
  return {
    facts,
    hazard,
    vertical,
    plan,
    design: facts.seismic_design ?? designOf(facts, province, tables.regulations),
    missing: tables.needs.filter((key) => known[key] === undefined),
  };
}

/** A basin zone's number, or [Ss, S1]. */
function hazardOf(facts, province) {
  if ("ss" in facts) return [facts.ss, facts.s1];
  return facts.basin_zone ?? province?.districts[facts.district] ?? province?.hazard;
}

export const inBasin = (hazard) => typeof hazard === "number";

function verticalOf(facts, { severe, moderate }) {
  if (severe.some((key) => facts[key]) || (facts.sloping_site && facts.building_type === "W1")) return "severe";
  if (moderate.some((key) => facts[key])) return "moderate";
  return facts.soft_storey === false && facts.short_columns === false ? "none" : undefined;
}

function planOf(facts, { plan }) {
  if (plan.some((key) => facts[key])) return true;
  return facts.torsion === false ? false : undefined;
}

/** "code" only if the regulation in force as the year began certainly covered the building. */
function designOf(facts, province, regulations) {
  const inForce = regulations.filter(({ took_effect }) => facts.year_built > took_effect).at(-1);
  const rules = inForce?.rules[province?.areas[inForce.name]] ?? [];
  const holds = ([uses, fact, least]) => (!uses.length || uses.includes(facts.use)) && (!fact || facts[fact] >= least);
  return rules.some(holds) ? "code" : "pre_code";
}
