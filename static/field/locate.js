// The district that a position lies in. Outlines come a province at a time and stay on the phone.

import { loadNote, saveNote } from "./device.js";

const WAIT_MS = 8000;
const METRES_PER_DEGREE = 111_195;
// Our own allowances for simplified outlines. The provinces' are coarse, and only choose whose districts to try.
const DISTRICT_MARGIN_M = 300;
const PROVINCE_MARGIN_M = 15_000;

/** @type {Map<string, Promise<AreaOutlines | null>>} */
const requests = new Map();

/** Null with no signal, and then a later call tries again. @param {string} url */
function download(url) {
  if (!requests.has(url)) {
    const request = fetch(url, { signal: AbortSignal.timeout?.(WAIT_MS), redirect: "error" })
      .then((reply) => reply.json())
      .then((outlines) => (outlines.features ? outlines : Promise.reject()))
      .catch(() => {
        requests.delete(url);
        return null;
      });
    requests.set(url, request);
  }
  return requests.get(url);
}

/** @param {string} user @param {string} province @param {Setup} setup */
async function districtsOf(user, province, setup) {
  const kept = await loadNote(user, `districts-${province}`).catch(() => null);
  const edition = setup.districts_edition;
  if (kept?.edition === edition) return kept;
  const fresh = download(`${setup.districts_url}${province}.json`).then(async (outlines) => {
    if (outlines) await saveNote(user, `districts-${province}`, { ...outlines, edition }).catch(console.warn);
    return outlines;
  });
  // Older outlines serve while the new ones come, which with no signal is never.
  return kept ?? fresh;
}

/** Stores the provinces that a surveyor works in. @param {string} user @param {Pack | null} pack @param {Setup} setup */
export async function keepDistricts(user, pack, setup) {
  const places = pack ? [...pack.assignments, ...pack.returned.map(({ facts }) => facts), ...pack.own.slice(0, 1)] : [];
  const provinces = new Set(places.map(({ province }) => province).filter(Boolean));
  for (const province of provinces) await districtsOf(user, province, setup);
}

/**
 * Whether the point is inside the feature, and how far it is from the border.
 * @param {AreaOutlines["features"][number]} feature @param {Point} point
 */
function measure({ geometry, properties }, { latitude, longitude }) {
  const eastScale = Math.cos((latitude * Math.PI) / 180);
  const rings = geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat();
  let inside = false;
  let nearest = Infinity;
  for (const ring of rings) {
    const corners = ring.map(([east, north]) => [(east - longitude) * eastScale, north - latitude]);
    for (let at = 1; at < corners.length; at++) {
      const [[x, y], [toX, toY]] = [corners[at - 1], corners[at]];
      const [dx, dy] = [toX - x, toY - y];
      // A ray due east from a point inside crosses the border an odd number of times.
      if (y > 0 !== toY > 0 && x - (y * dx) / dy > 0) inside = !inside;
      const along = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy || 1)));
      nearest = Math.min(nearest, Math.hypot(x + along * dx, y + along * dy));
    }
  }
  return { code: properties.code, inside, metres: nearest * METRES_PER_DEGREE };
}

/**
 * Null if the point is in no district, or if its province's outlines are neither on the phone nor within reach.
 * @param {Point} point @param {Setup} setup @param {number} accuracyM
 */
export async function locate(point, setup, accuracyM) {
  const provinces = ((await download(setup.outlines_url))?.features ?? [])
    .map((feature) => measure(feature, point))
    .filter(({ inside, metres }) => inside || metres < PROVINCE_MARGIN_M)
    .sort((a, b) => Number(b.inside) - Number(a.inside) || a.metres - b.metres);
  for (const { code } of provinces) {
    const districts = (await districtsOf(setup.user, code, setup))?.features ?? [];
    const found = districts.map((feature) => measure(feature, point)).find(({ inside }) => inside);
    if (found) return { district: found.code, nearEdge: found.metres < DISTRICT_MARGIN_M + accuracyM };
  }
  return null;
}
