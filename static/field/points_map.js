// The surveyor's points on the province outline. It needs no tiles, so it works offline.

import { loadMapParts, outlineMap } from "./base_map.js";
import { el, fill, format } from "./dom.js";
import { readPoint } from "./nearby.js";

const CLOSEST_FIT_ZOOM = 12;

const kindLabels = () => ({
  assigned: gettext("Assigned to you"),
  unsent: gettext("Not sent yet"),
  own: gettext("Surveyed by you"),
});
const shape = (kind) => el("span", { class: `point-shape point-${kind}`, "aria-hidden": "true" });
const pointName = ({ name }) => name || gettext("Unnamed building");
const pointLabel = (point) => `${pointName(point)} (${kindLabels()[point.kind]})`;

/** @param {MapPoint[]} points @returns {(MapPoint & Point)[]} */
export const placedPoints = (points) =>
  points.flatMap((point) => {
    const place = readPoint(point);
    return place ? { ...point, ...place } : [];
  });

export const pointsLegend = () =>
  el(
    "ul",
    { class: "points-legend" },
    Object.entries(kindLabels()).map(([kind, label]) => el("li", {}, shape(kind), label)),
  );

/**
 * Leaflet reads a string as markup, so names reach it only inside elements.
 * @param {MapPoint & Point} point @param {L.MarkerOptions} options
 */
export function pointMarker(point, options = {}) {
  const html = el(
    "span",
    { class: "point-body" },
    shape(point.kind),
    el("span", { class: "visually-hidden" }, pointLabel(point)),
  );
  const icon = L.divIcon({ html, className: "point", iconSize: [28, 28] });
  return L.marker([point.latitude, point.longitude], { icon, title: pointLabel(point), ...options });
}

/** Lists every point under the tapped one: a campus's buildings overlap until the map is very close. */
function openPoints(map, points, chosen) {
  const pixel = ({ latitude, longitude }) => map.latLngToLayerPoint([latitude, longitude]);
  const beneath = points.filter((point) => point !== chosen && pixel(point).distanceTo(pixel(chosen)) < 14);
  const list = el(
    "ul",
    { class: "points-list" },
    [chosen, ...beneath].map((point) =>
      el("li", {}, shape(point.kind), el(point.href ? "a" : "span", { href: point.href }, pointLabel(point))),
    ),
  );
  L.popup({ maxHeight: 180, maxWidth: 220, closeButton: false })
    .setLatLng([chosen.latitude, chosen.longitude])
    .setContent(list)
    .openOn(map);
  list.querySelector("a")?.focus({ preventScroll: true });
  return list;
}

const shownMaps = new WeakMap();

/**
 * Draws the points. Calling it again redraws the element's map.
 * @param {HTMLElement} element @param {MapPoint[]} points @param {Setup} setup
 */
export async function showPointsMap(element, points, setup) {
  const outlines = await loadMapParts(setup);
  const placed = placedPoints(points);
  const unplaced = points.length - placed.length;
  const canvas = el("div", { class: "points-map", role: "group", "aria-label": gettext("Map") });
  shownMaps.get(element)?.remove();
  fill(
    element,
    canvas,
    pointsLegend(),
    unplaced > 0 &&
      el(
        "p",
        { class: "help" },
        format(gettext("Not on the map for lack of a position: %(count)s"), { count: unplaced }),
      ),
  );
  const { map, highlight } = outlineMap(canvas, outlines);
  shownMaps.set(element, map);

  const bounds = highlight(points.map(({ province }) => province));
  for (const point of placed) {
    const marker = pointMarker(point).addTo(map);
    const open = () =>
      openPoints(map, placed, point).addEventListener("keydown", ({ key }) => {
        if (key !== "Escape") return;
        map.closePopup();
        marker.getElement()?.focus();
      });
    marker.on("click", open).on("keydown", ({ originalEvent }) => {
      if (!["Enter", " "].includes(originalEvent.key)) return;
      originalEvent.preventDefault();
      open();
    });
    bounds.extend(marker.getLatLng());
  }

  // An element that is hidden or folded has no size to fit to until it is shown.
  const fit = () => {
    if (!canvas.clientWidth) return;
    sizing.disconnect();
    map.invalidateSize();
    if (bounds.isValid()) map.fitBounds(bounds, { animate: false, padding: [16, 16], maxZoom: CLOSEST_FIT_ZOOM });
  };
  const sizing = new ResizeObserver(fit);
  sizing.observe(canvas);
  map.on("unload", () => sizing.disconnect());
  fit();
}
