// Warns when a surveyed building already stands where this one is being placed.

import { el, fill, format } from "./dom.js";
import { readNumber } from "./numbers.js";

export const NEARBY_M = 15;
const EARTH_RADIUS_M = 6_371_009;
const ASK_AFTER_MS = 300;

/**
 * Numbers from typed or stored coordinates, or null when they are no place on Earth.
 * @param {{latitude?: string | number | null, longitude?: string | number | null}} place @returns {Point | null}
 */
export function readPoint(place) {
  const [latitude, longitude] = [place.latitude, place.longitude].map((value) =>
    typeof value === "number" ? value : (readNumber(value ?? "") ?? NaN),
  );
  const within = (degrees, limit) => Number.isFinite(degrees) && Math.abs(degrees) <= limit;
  return within(latitude, 90) && within(longitude, 180) ? { latitude, longitude } : null;
}

/**
 * The haversine formula.
 * @param {Point} a @param {Point} b
 */
export function metresBetween(a, b) {
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const half = (degrees) => Math.sin(radians(degrees) / 2) ** 2;
  const chord =
    half(b.latitude - a.latitude) +
    Math.cos(radians(a.latitude)) * Math.cos(radians(b.latitude)) * half(b.longitude - a.longitude);
  return 2 * EARTH_RADIUS_M * Math.asin(Math.sqrt(Math.min(1, chord)));
}

/**
 * By building. The device's own position for a building is newer than the pack's.
 * @param {Setup} setup
 */
function keptPlaces({ pack, localPoints }) {
  const surveyed = (pack?.surveyed ?? []).map(([latitude, longitude, building, name]) => ({
    latitude,
    longitude,
    building,
    name,
  }));
  const places = [...surveyed, ...(localPoints ?? [])].flatMap((place) => {
    const point = readPoint(place);
    return point ? { ...place, ...point } : [];
  });
  return new Map(places.map((place) => [place.building, place]));
}

/** With no signal or no sign-in the answer is empty, and the device's own list stands alone. */
async function askServer(point) {
  try {
    const response = await fetch(`/api/v1/field/nearby/?${new URLSearchParams(point)}`, {
      cache: "no-store",
      redirect: "error",
    });
    const found = await response.json();
    return Array.isArray(found) ? found : [];
  } catch {
    return [];
  }
}

/** @param {Store} store @param {Setup} setup */
export function nearbyWarning(store, setup) {
  const warning = el("div", { id: "nearby-warning", class: "notice", role: "status" });

  function show(found) {
    const others = new Map(found.map((each) => [each.building, each]));
    others.delete(store.draft.building);
    const lines = [...others.values()]
      .sort((a, b) => a.distance_m - b.distance_m)
      .map(({ name, distance_m }) =>
        el(
          "li",
          {},
          format(gettext("%(name)s, %(metres)s m away"), {
            name: name || gettext("Unnamed building"),
            metres: Math.round(distance_m),
          }),
        ),
      );
    fill(
      warning,
      lines.length > 0 && [
        format(gettext("Already surveyed within %(metres)s m. Check that this is a different building."), {
          metres: NEARBY_M,
        }),
        el("ul", { class: "links" }, lines),
      ],
    );
  }

  let checked, timer;
  store.watch(({ answers }) => {
    const point = readPoint(answers);
    const key = JSON.stringify(point);
    if (key === checked) return;
    checked = key;
    clearTimeout(timer);
    if (!point) return show([]);
    const kept = [...keptPlaces(setup).values()]
      .map((place) => ({ ...place, distance_m: metresBetween(point, place) }))
      .filter(({ distance_m }) => distance_m <= NEARBY_M);
    show(kept);
    // Typed coordinates change with every key.
    timer = setTimeout(async () => {
      const found = await askServer(point);
      if (key === checked && found.length) show([...found, ...kept]);
    }, ASK_AFTER_MS);
  });
  return warning;
}
