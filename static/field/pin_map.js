// A small map for placing the pin. It and Leaflet load only when asked for.

import { loadMapParts, outlineMap } from "./base_map.js";
import { button, el, fill } from "./dom.js";
import { readPoint } from "./nearby.js";
import { rounded } from "./numbers.js";
import { placedPoints, pointMarker, pointsLegend } from "./points_map.js";

const STREET_ZOOM = 17;
// Without streets, a closer view would be blank.
const OUTLINE_ZOOM = 9;

/**
 * The surveyor's other buildings, each once and in its latest state.
 * @param {Setup} setup @param {string} building
 */
function otherPoints({ pack, localPoints }, building) {
  const points = placedPoints([
    ...(pack?.assignments ?? []).map((each) => ({
      ...each,
      building: each.building?.uid ?? each.uid,
      kind: "assigned",
    })),
    ...(pack?.own ?? []).map((each) => ({ ...each, kind: "own" })),
    ...(localPoints ?? []).map((each) => ({ ...each, kind: "unsent" })),
  ]);
  const latest = new Map(points.map((point) => [point.building, point]));
  latest.delete(building);
  return [...latest.values()];
}

/** @param {HTMLElement} area @param {Store} store @param {Setup} setup */
export async function showPinMap(area, store, setup) {
  const { tiles } = setup;
  const outlines = await loadMapParts(setup);
  const others = otherPoints(setup, store.draft.building);
  const canvas = el("div", { id: "pin-map", role: "group", "aria-label": gettext("Map") });
  const centre = button(gettext("Put the pin at the map's centre"), () => place(map.getCenter()));
  const hint = tiles.url
    ? gettext("Tap the building or drag the pin.")
    : gettext("Tap the map or drag the pin. This map shows only province outlines, so GPS is more exact.");
  fill(
    area,
    el("p", { class: "help mb-1" }, hint),
    canvas,
    others.length > 0 && pointsLegend(),
    el("div", { class: "buttons my-2" }, centre),
  );
  area.hidden = false;

  const { map, highlight } = outlineMap(canvas, outlines);
  // The site sends no Referer to other hosts, and OpenStreetMap refuses a request without one.
  if (tiles.url)
    L.tileLayer(tiles.url, { attribution: tiles.attribution, referrerPolicy: "strict-origin", maxZoom: 19 }).addTo(map);
  // Taps pass through them, so that the pin can go right beside a neighbour.
  for (const point of others) pointMarker(point, { interactive: false, keyboard: false }).addTo(map);
  const icon = L.divIcon({ className: "pin", iconSize: [28, 28] });
  const pin = L.marker([0, 0], { icon, draggable: true, keyboard: false, zIndexOffset: 1000 });

  function place(point) {
    const { lat, lng } = point.wrap();
    store.place({ latitude: rounded(lat, 6), longitude: rounded(lng, 6) });
  }
  map.on("click", ({ latlng }) => place(latlng));
  pin.on("dragend", () => place(pin.getLatLng()));

  function showProvince(code) {
    const bounds = highlight([code], !tiles.url);
    if (bounds.isValid()) map.fitBounds(bounds, { animate: false });
  }

  function showPin(answers, recentre) {
    const place = readPoint(answers);
    if (!place) return pin.remove();
    const point = L.latLng(place.latitude, place.longitude);
    pin.setLatLng(point).addTo(map);
    if (recentre) map.setView(point, tiles.url ? STREET_ZOOM : OUTLINE_ZOOM, { animate: false });
    else if (!map.getBounds().contains(point)) map.panTo(point, { animate: false });
  }

  let shown;
  store.watch(({ answers, position }) => {
    if (!shown || shown.province !== answers.province) showProvince(answers.province);
    if (shown?.position !== position) showPin(answers, !shown || position.method === "gps");
    shown = { province: answers.province, position };
  });
}
