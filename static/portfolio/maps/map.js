// The Overview's map. htmx swaps #results when a filter or a colour changes, and the map is drawn again from it.
import { makeMap } from "../../core/maps/base.js";
import { placesOn } from "../../core/maps/places.js";
import { keepView, viewInAddress } from "./address.js";
import { chosenCard, positionOf, showChosen } from "./building.js";
import { showLayer } from "./layers.js";
import { showPoints } from "./points.js";

const DISTRICTS_FROM_ZOOM = 8.5;
const BUILDINGS_FROM_ZOOM = 10;
const CHOSEN_ZOOM = 15;
const CLOSEST_FIRST_ZOOM = 16;

const pageData = () => JSON.parse(document.getElementById("map-data").textContent);
const { map, load } = makeMap(document.querySelector(".map-frame"), pageData());
const places = placesOn(map, pageData().shapesUrl, load);
let shown = null;

function fit(page) {
  const card = chosenCard();
  if (positionOf(card)) return map.setView(positionOf(card), CHOSEN_ZOOM, { animate: false });
  const [west, south, east, north] = page.extent ?? [];
  const codes = card?.dataset.place ? [card.dataset.place] : page.fit;
  const bounds = page.extent ? L.latLngBounds([south, west], [north, east]) : places.boundsOf(codes);
  const edge = page.extent ? 40 : 12;
  const margins = { paddingTopLeft: L.point(edge, 56), paddingBottomRight: L.point(edge, edge) };
  if (bounds.isValid()) map.fitBounds(bounds, { ...margins, maxZoom: CLOSEST_FIRST_ZOOM, animate: false });
}

/** Shades the districts of the opened province, and of those in view once they are large enough to read. */
async function shadePlaces() {
  const { page, districts } = shown;
  const isNear = map.getZoom() >= DISTRICTS_FROM_ZOOM;
  const near = isNear ? places.provincesInView().filter((code) => page.provinces[code].shade !== "outside") : [];
  // Until one is close, an empty neighbour keeps its own name.
  const wanted = near.filter((code) => page.provinces[code].shade !== "empty" || map.getZoom() >= BUILDINGS_FROM_ZOOM);
  const turn = ++shown.turn;
  const described = { ...page.provinces };
  const opened = [];
  await Promise.all(
    [...new Set([page.opened, ...wanted].filter(Boolean))].map(async (code) => {
      const url = new URL(page.districtsUrl, location.href);
      url.searchParams.set("province", code);
      districts[code] ??= load(url);
      const [shades] = await Promise.all([districts[code], places.fetchOutlines(code)]);
      if (!shades) return delete districts[code];
      Object.assign(described, shades);
      opened.push(code);
    }),
  );
  if (shown?.page === page && shown.turn === turn) places.paint(described, opened, page.chosen);
}

async function follow() {
  if (!shown) return;
  const { page, points, layers, ownMarkers } = shown;
  const province = places.boundsOf([page.opened]);
  const fromZoom = Math.max(BUILDINGS_FROM_ZOOM, province.isValid() ? map.getBoundsZoom(province) + 0.7 : 0);
  const closeUp = ownMarkers && (page.closeUp || map.getZoom() >= fromZoom);
  shadePlaces();
  for (const layer of layers) layer.refresh();
  const answer = closeUp ? await points.refresh() : points.clear();
  if (answer === null) return;
  const hasMarkers = answer?.features.length > 0;
  document.getElementById("point-legend").hidden = !hasMarkers;
  map.getContainer().classList.toggle("has-marks", hasMarkers || layers.length > 0);
}

async function show(view) {
  const [page, before] = [pageData(), shown];
  for (const overlay of before ? [before.points, ...before.layers] : []) overlay.clear();
  const legends = [...document.querySelectorAll("[data-layer]")];
  shown = null;
  const provinces = ["", page.opened, chosenCard()?.dataset.place.slice(0, 2)];
  await Promise.all(provinces.map((code) => places.fetchOutlines(code ?? "")));
  if (JSON.stringify(page) !== JSON.stringify(pageData()) || shown) return;
  const target = JSON.stringify([page.fit, page.extent]);
  if (view) map.setView(view.centre, view.zoom, { animate: false });
  else if (!before && !page.fit.length) fit({ ...page, fit: Object.keys(page.provinces) });
  else if (target !== before?.target) fit(page);
  shown = {
    page,
    target,
    turn: 0,
    districts: {},
    points: showPoints(map, page, load),
    layers: legends.map((legend) => showLayer(map, legend, load)),
    ownMarkers: !legends.some((legend) => "replacesBuildings" in legend.dataset),
  };
  if (before) keepView(map);
  follow();
  showChosen(map);
}

map.on("moveend", () => {
  if (shown) keepView(map);
  follow();
});

/** @type {HTMLFormElement} */
const filters = document.querySelector("form.filters");
document.getElementById("look").addEventListener("change", () => filters.requestSubmit());
filters.addEventListener("htmx:beforeRequest", () => map.closePopup());
filters.addEventListener("htmx:afterOnLoad", () => show(null));
show(viewInAddress());
