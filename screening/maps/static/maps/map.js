import { element, wordsOf } from "./elements.js";
import { showPoints } from "./points.js";
import { drawProvinces } from "./provinces.js";

const BUILDINGS_FROM_ZOOM = 8;
const CLOSEST_FIRST_ZOOM = 16;
const THAILAND = [[5.6, 97.3], [20.5, 105.7]];

const page = JSON.parse(document.getElementById("map-data").textContent);
const container = document.getElementById("map");
const djoptions = JSON.parse(container.dataset.options);
const map = L.Map.djangoMap("map", { djoptions, zoomControl: false, zoomSnap: 0.1 });
L.control.zoom({ position: "bottomright", zoomInTitle: gettext("Zoom in"), zoomOutTitle: gettext("Zoom out") }).addTo(map);
map.attributionControl.addAttribution(gettext("Borders: Natural Earth"));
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

function firstBounds(province) {
  if (!page.extent) return province ?? THAILAND;
  const [west, south, east, north] = page.extent;
  const buildings = L.latLngBounds([south, west], [north, east]);
  return page.onlyProvince && province ? buildings.extend(province) : buildings;
}

const outlines = await load("outlines", container.closest("[data-outlines]").dataset.outlines);
const chosen = outlines?.features.find((feature) => feature.properties.code === page.province);
const provinceBounds = chosen && L.geoJSON(chosen).getBounds();
// Coming back from a building's page finds the map where it was left.
if (history.state?.centre) map.setView(history.state.centre, history.state.zoom);
else {
  const margin = page.extent ? 28 : 8;
  map.fitBounds(firstBounds(provinceBounds), { padding: [margin, margin], maxZoom: CLOSEST_FIRST_ZOOM });
}
if (outlines) drawProvinces(map, outlines, page.province);

// With no marker to draw, the province keeps its colour and says how many records it holds.
const unplaced = document.getElementById("unplaced");
if (page.nonePlaced && provinceBounds) {
  const label = L.tooltip({ permanent: true, direction: "center", className: "unplaced", opacity: 1 });
  label.setLatLng(provinceBounds.getCenter()).setContent(element("span", {}, wordsOf(unplaced))).addTo(map);
}

const points = showPoints(map, page, (url, signal) => load("points", url, signal));

function follow() {
  const closeUp = !page.nonePlaced && (page.closeUp || map.getZoom() >= BUILDINGS_FROM_ZOOM);
  container.classList.toggle("close-up", closeUp);
  document.getElementById("point-legend").hidden = !closeUp;
  if (closeUp) points.refresh();
  else points.clear();
}

follow();
map.on("moveend", () => {
  history.replaceState({ centre: map.getCenter(), zoom: map.getZoom() }, "");
  follow();
});
