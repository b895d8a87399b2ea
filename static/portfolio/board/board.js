// htmx swaps the board's figures as it polls. This keeps the map in step, and says when the polling fails.
import { makeMap } from "../../core/maps/base.js";
import { placesOn } from "../../core/maps/places.js";
import { showLayer } from "../maps/layers.js";

const CLOSEST_FIRST_ZOOM = 15;

const dataOf = (id) => JSON.parse(document.getElementById(id).textContent);
const board = document.getElementById("board");
const { map, load } = makeMap(board.querySelector(".board-map"), dataOf("base-map"), { scrollWheelZoom: false });
const places = placesOn(map, dataOf("base-map").shapesUrl, load);
const layer = showLayer(map, board.querySelector("[data-layer]"), load);
let isFitted = false;

async function drawMarks() {
  const hadFocus = map.getContainer().contains(document.activeElement);
  await layer.refresh();
  // A marker whose count has changed is drawn anew.
  if (hadFocus && document.activeElement === document.body) map.getContainer().focus({ preventScroll: true });
}

/** The view is set once, when there is first something to show. After that it is the reader's. */
async function drawMap() {
  const { districts, corners } = dataOf("place");
  const provinces = [...new Set(districts.map((code) => code.slice(0, 2)))];
  await Promise.all(["", ...provinces].map(places.fetchOutlines));
  const bounds = corners.length ? L.latLngBounds(corners) : places.boundsOf(districts);
  if (!isFitted && bounds.isValid()) {
    isFitted = true;
    map.fitBounds(bounds, { padding: [32, 32], maxZoom: CLOSEST_FIRST_ZOOM, animate: false });
  }
  places.paint({}, provinces);
  drawMarks();
}

/** @param {XMLHttpRequest} xhr */
function whyStale({ status, responseURL }) {
  if (status === 200) return new URL(responseURL).pathname === board.getAttribute("hx-get") ? "" : "signed-out";
  return [401, 403, 404].includes(status) ? "signed-out" : "unreachable";
}

board.addEventListener("htmx:beforeRequest", (event) => document.hidden && event.preventDefault());
board.addEventListener("htmx:beforeSwap", (/** @type {CustomEvent} */ { detail }) => {
  detail.shouldSwap = !whyStale(detail.xhr);
});
board.addEventListener("htmx:afterRequest", (/** @type {CustomEvent} */ { detail }) => {
  const why = whyStale(detail.xhr);
  board.classList.toggle("is-stale", Boolean(why));
  for (const note of board.querySelectorAll("[data-stale]"))
    note.toggleAttribute("hidden", note.getAttribute("data-stale") !== why);
  if (!why) drawMap();
});
map.on("moveend", drawMarks);
drawMap();
