import { countsInWords, element, wordsOf } from "./elements.js";

const PATTERNED = ["high", "medium", "low", "unknown"];
// Closer than this, a tap beside a marker is a slip, not a wish for another province.
const CHOOSE_UP_TO_ZOOM = 11;

/** Draws each province as its entry in the page's table describes it. */
export function drawProvinces(map, outlines, chosenCode) {
  const worthALook = [];
  for (const feature of outlines.features) {
    const { code } = feature.properties;
    const entry = document.querySelector(`[data-province="${code}"]`);
    const { shade, buildings, high, unknown } = entry.dataset;
    const link = entry.querySelector("a");
    const verdict = entry.querySelector(".verdict") ?? entry.closest("details").querySelector(".verdict");
    const lines = [wordsOf(link), wordsOf(verdict), ...(buildings ? [countsInWords(buildings, high, unknown)] : [])];
    const isChosen = code === chosenCode;

    const layer = L.GeoJSON.geometryToLayer(feature, {
      className: `province shade-${shade}${isChosen ? " chosen" : ""}`,
      fillColor: PATTERNED.includes(shade) ? `url(#shade-${shade})` : "white",
      interactive: !isChosen,
      smoothFactor: 0, // Leaflet would simplify each side of a border differently
    }).addTo(map);
    const path = layer.getElement();
    path.dataset.code = code;
    if (buildings || isChosen) worthALook.push(layer);
    if (isChosen) continue;

    layer.bindTooltip(element("div", {}, ...lines.map((line) => element("div", {}, line))), { sticky: true });
    layer.on("click", () => map.getZoom() <= CHOOSE_UP_TO_ZOOM && location.assign(link.href));
    path.addEventListener("keydown", (event) => event.key === "Enter" && location.assign(link.href));
    path.setAttribute("role", "link");
    path.setAttribute("aria-label", lines.join(", "));
    // Empty provinces are links under the table, which spares the keyboard 77 stops.
    path.setAttribute("tabindex", buildings ? "0" : "-1");
  }
  for (const layer of worthALook) layer.bringToFront();
}
