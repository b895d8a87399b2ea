// The server's reading (codes/facts/reading.py) of the facts that the two scores use.

const THAI_TIME_MS = 7 * 3_600_000;
const FIRST_FOUR_DIGIT_YEAR = 1000;

function fits(value, { whole, min, max }) {
  return (
    (whole ? Number.isInteger(value) : Number.isFinite(value)) &&
    value >= (min ?? -Infinity) &&
    value <= (max ?? Infinity)
  );
}

export function cleanFacts(given, { inputs, provinces }) {
  const facts = Object.fromEntries(Object.entries(given).filter(([, value]) => value != null));
  const bad = new Set();
  const check = (key, test) => key in facts && !test(facts[key]) && bad.add(key);

  for (const [key, limits] of Object.entries(inputs.numbers)) check(key, (value) => fits(value, limits));
  for (const [key, choices] of Object.entries(inputs.choices)) check(key, (value) => choices.includes(value));

  if ("storeys" in facts) facts.storeys = Math.ceil(facts.storeys);
  if (facts.year_built >= inputs.buddhist_from) facts.year_built -= inputs.buddhist_offset;
  const thisYear = new Date(Date.now() + THAI_TIME_MS).getUTCFullYear();
  check("year_built", (year) => year >= FIRST_FOUR_DIGIT_YEAR && year <= thisYear);

  if ("ss" in facts !== "s1" in facts) bad.add("ss" in facts ? "s1" : "ss");
  check("basin_zone", () => !("ss" in facts));

  check("province", (code) => Object.hasOwn(provinces, code));
  check("district", (district) => {
    const home = Object.keys(provinces).find((code) => Object.hasOwn(provinces[code].districts, district));
    facts.province ??= home;
    return home !== undefined && home === facts.province;
  });

  check(
    "level2",
    (items) =>
      Array.isArray(items) &&
      items.every((item) => {
        const types = inputs.level2_types[item];
        return Array.isArray(types) && (!types.length || !facts.building_type || types.includes(facts.building_type));
      }),
  );
  return { facts, unreadable: [...bad] };
}
