import { keepViewInAddress, viewInAddress } from "./address.js";
import { element, wordsOf } from "../../core/maps/elements.js";
import { showLayer } from "./layers.js";
import { drawOutlines, labelDistricts } from "./places.js";
import { showPoints } from "./points.js";

const BUILDINGS_FROM_ZOOM = 8;
// How far past a province's own view its districts give way to buildings.
const DISTRICT_ZOOMS = 0.9;
const CLOSEST_FIRST_ZOOM = 16;
/** @type {L.LatLngTuple[]} */
const THAILAND = [
  [5.6, 97.3],
  [20.5, 105.7],
];

const page = JSON.parse(document.getElementById("map-data").textContent);
const container = document.getElementById("map");
const djoptions = JSON.parse(container.dataset.options);
/** @type {L.Map} */
// @ts-expect-error: django-leaflet adds this method.
const map = L.Map.djangoMap("map", { djoptions, zoomControl: false, zoomSnap: 0.1 });
L.control
  .zoom({ position: "bottomright", zoomInTitle: gettext("Zoom in"), zoomOutTitle: gettext("Zoom out") })
  .addTo(map);
const credits = interpolate(gettext("Borders: %(credits)s"), { credits: page.credits.join(", ") }, true);
// Leaflet takes an attribution as HTML.
map.attributionControl.addAttribution(element("span", {}, credits).innerHTML);
container.classList.toggle("has-streets", djoptions.layers.length > 0);

const failures = new Set();

/** The JSON at `url`, or null after saying that it failed: an empty map must not pass for a safe one. */
async function load(what, url, signal) {
  let answer = null;
  try {
    const response = await fetch(url, { signal, redirect: "error" });
    if (response.ok) answer = await response.json();
  } catch {
    if (signal?.aborted) return null;
  }
  failures[answer ? "delete" : "add"](what);
  document.getElementById("map-problem").hidden = failures.size === 0;
  return answer;
}

function firstBounds(place) {
  if (!page.extent) return place ?? L.latLngBounds(THAILAND);
  const [west, south, east, north] = page.extent;
  const buildings = L.latLngBounds([south, west], [north, east]);
  return page.onlyPlace && place ? buildings.extend(place) : buildings;
}

function boundsOf(outlines, code) {
  const found = outlines?.features.find((feature) => feature.properties.code === code);
  return found && L.geoJSON(found).getBounds();
}

const [provinces, districts] = await Promise.all([
  load("provinces", page.provincesUrl),
  page.districtsUrl && load("districts", page.districtsUrl),
]);
const provinceBounds = boundsOf(provinces, page.province);
const placeBounds = page.district ? boundsOf(districts, page.district) : provinceBounds;
const bounds = firstBounds(page.extent ? placeBounds : (placeBounds ?? provinceBounds));
const margin = page.extent ? 28 : 8;
const view = viewInAddress();
if (view) map.setView(view.centre, view.zoom);
else map.fitBounds(bounds, { padding: [margin, margin], maxZoom: CLOSEST_FIRST_ZOOM });

if (provinces) drawOutlines(map, "province", provinces, page.province);
if (districts) drawOutlines(map, "district", districts, page.district);
container.classList.toggle("has-districts", Boolean(districts));
const outlined = new Set(districts?.features.map((feature) => feature.properties.code));
const tidyLabels = labelDistricts(
  map,
  Object.fromEntries(Object.entries(page.centres).filter(([code]) => !outlined.has(code))),
);

// With no marker to draw, the place keeps its colour and says how many records it holds.
if (page.nonePlaced && provinceBounds) {
  const label = L.tooltip({ permanent: true, direction: "center", className: "unplaced", opacity: 1 });
  const words = wordsOf(document.getElementById("unplaced"));
  label
    .setLatLng(bounds.getCenter())
    .setContent(element("span", {}, words))
    .addTo(map);
}

const points = showPoints(map, page, (url, signal) => load("points", url, signal));

const legends = [...document.querySelectorAll("[data-layer]")];
for (const legend of legends) showLayer(map, legend, (url, signal) => load(legend, url, signal));
container.classList.toggle("has-layers", legends.length > 0);
const ownMarkers = !legends.some((legend) => "replacesBuildings" in legend.dataset);

// Where one district holds every building, there is nothing to choose between.
function showsDistricts() {
  const fitting = map.getBoundsZoom(bounds, false, L.point(2 * margin, 2 * margin));
  return Object.keys(page.centres).length > 1 && map.getZoom() < fitting + DISTRICT_ZOOMS;
}

function follow() {
  const byDistrict = ownMarkers && showsDistricts();
  const closeUp =
    ownMarkers && !byDistrict && !page.nonePlaced && (page.closeUp || map.getZoom() >= BUILDINGS_FROM_ZOOM);
  container.classList.toggle("by-district", byDistrict);
  container.classList.toggle("close-up", closeUp);
  if (byDistrict) tidyLabels();
  document.getElementById("point-legend").hidden = !closeUp;
  if (closeUp) points.refresh();
  else points.clear();
}

follow();
map.on("moveend", follow);
keepViewInAddress(map, document.querySelectorAll("#colouring, #layers"));
