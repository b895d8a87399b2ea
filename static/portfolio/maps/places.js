// Provinces and districts, each drawn as its entry in the page's tables describes it.
import { element, shapeOf, wordsOf } from "../../core/maps/elements.js";

// Closer than this, a tap beside a marker is a slip, not a wish for another place.
const CHOOSE_UP_TO_ZOOM = { province: 11, district: 12 };

function describe(level, code) {
  /** @type {HTMLTableRowElement} */
  const entry = document.querySelector(`[data-${level}="${code}"]`);
  const link = entry.querySelector("a");
  const verdict = entry.querySelector(".verdict") ?? entry.closest("details").querySelector(".verdict");
  const cells = /** @type {HTMLTableCellElement[]} */ ([...entry.querySelectorAll(".measure, .buildings")]);
  const figures = cells.map(
    (cell) => `${wordsOf(cell.closest("table").rows[0].cells[cell.cellIndex])}: ${wordsOf(cell)}`,
  );
  const lines = [wordsOf(link), wordsOf(verdict), ...figures];
  return { entry, href: link.href, shade: entry.dataset.shade, lines, hasBuildings: cells.length > 0 };
}

const tooltip = (lines) => element("div", {}, ...lines.map((line) => element("div", {}, line)));

export function drawOutlines(map, level, outlines, chosenCode) {
  const worthALook = [];
  for (const feature of outlines.features) {
    const { code } = feature.properties;
    const { href, shade, lines, hasBuildings } = describe(level, code);
    const isChosen = code === chosenCode;

    const layer = shapeOf(feature, {
      className: `${level} shade-${shade}${hasBuildings ? "" : " blank"}${isChosen ? " chosen" : ""}`,
      fillColor: `url(#shade-${shade})`,
      interactive: !isChosen,
      smoothFactor: 0, // Leaflet would simplify each side of a border differently
    }).addTo(map);
    const path = /** @type {SVGElement} */ (layer.getElement());
    path.dataset.code = code;
    if (hasBuildings || isChosen) worthALook.push(layer);
    if (isChosen) continue;

    layer.bindTooltip(tooltip(lines), { sticky: true });
    layer.on("click", () => map.getZoom() <= CHOOSE_UP_TO_ZOOM[level] && location.assign(href));
    path.addEventListener("keydown", (event) => event.key === "Enter" && location.assign(href));
    path.setAttribute("role", "link");
    path.setAttribute("aria-label", lines.join(", "));
    // Empty places are links under the table, which spares the keyboard 77 stops.
    path.setAttribute("tabindex", hasBuildings ? "0" : "-1");
  }
  for (const layer of worthALook) layer.bringToFront();
}

/** A district with no outline is a disc of its colour. Returns what to call when the view changes. */
export function labelDistricts(map, centres) {
  const labels = Object.entries(centres).map(([code, centre]) => {
    const { entry, href, lines } = describe("district", code);
    const caption = element("span", {}, `${lines[0]}\n${wordsOf(entry.querySelector(".measure"))}`);
    const html = element(
      "a",
      { href, title: lines.join("\n") },
      entry.querySelector(".swatch").cloneNode(true),
      caption,
    );
    html.setAttribute("aria-label", lines.join(", "));
    const icon = L.divIcon({ html, className: "district-label", iconSize: [26, 26] });
    const marker = L.marker(centre, { icon, keyboard: false }).addTo(map);
    return { disc: marker.getElement(), caption, row: entry.rowIndex };
  });
  labels.sort((one, other) => one.row - other.row);

  // The worst districts keep their captions where there is not room for all.
  return () => {
    for (const { disc } of labels) disc.classList.remove("crowded");
    const taken = labels.map(({ disc }) => disc.getBoundingClientRect());
    for (const { disc, caption } of labels) {
      const box = caption.getBoundingClientRect();
      if (taken.some((other) => overlap(box, other))) disc.classList.add("crowded");
      else taken.push(box);
    }
  };
}

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
