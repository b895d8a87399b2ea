// <small-map>, as screening/core/maps.py describes it. Being an element, it also starts when htmx swaps it in.
import { makeMap } from "./base.js";
import { placesOn, tooltip } from "./places.js";

const input = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const isPosition = ([latitude, longitude]) => Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;

/** Gives the fields all their values before any listener hears of it. */
function fill(fields, values) {
  for (const [index, field] of fields.entries()) field.value = values[index];
  fields[0].dispatchEvent(new Event("change", { bubbles: true }));
}

/** A click fills the form's fields, and typing in them moves the mark. Returns the marks. */
function pick(frame, map, { positionFields, lineField }) {
  const [position, line] = [positionFields?.map(input) ?? [], lineField && input(lineField)];
  const marks = L.featureGroup().addTo(map);
  const numbers = (texts) => texts.map(Number.parseFloat);

  function draw() {
    marks.clearLayers();
    const corners = line ? line.value.split(";").map((pair) => numbers(pair.split(","))) : [];
    const spots = [numbers(position.map((field) => field.value)), ...corners];
    L.polyline(corners.filter(isPosition), { className: "map-line", interactive: false }).addTo(marks);
    for (const [index, spot] of spots.entries()) {
      const options = { className: "map-pick", radius: index ? 3 : 9, interactive: false };
      if (isPosition(spot)) L.circleMarker(spot, options).addTo(marks);
    }
  }

  map.getContainer().classList.add("picking");
  map.on("click", ({ latlng }) => {
    const spot = [latlng.lat.toFixed(4), latlng.lng.toFixed(4)];
    if (position.length && !frame.querySelector("[data-draws]")?.checked) fill(position, spot);
    else fill([line], [[line.value, spot.join(", ")].filter(Boolean).join("; ")]);
  });
  frame.querySelector("[data-clears]")?.addEventListener("click", () => fill([line], [""]));
  for (const field of [...position, line].filter(Boolean)) field.addEventListener("change", draw);
  map.on("unload", () => {
    for (const field of [...position, line].filter(Boolean)) field.removeEventListener("change", draw);
  });
  draw();
  return marks;
}

class SmallMap extends HTMLElement {
  async connectedCallback() {
    const data = JSON.parse(this.querySelector("script").textContent);
    const { map, load } = makeMap(this, data, { scrollWheelZoom: false });
    this.map = map;
    const places = placesOn(map, data.shapesUrl, async (url) => {
      const answer = await load(url);
      return this.map === map ? answer : null;
    });
    const codes = Object.keys(data.places);
    const opened = [...new Set(codes.filter((code) => code.length > 2).map((code) => code.slice(0, 2)))];
    await Promise.all(["", ...opened].map(places.fetchOutlines));
    if (this.map !== map) return;

    const marks = L.featureGroup().addTo(map);
    L.polyline(data.line, { className: "map-line", interactive: false }).addTo(marks);
    for (const [latitude, longitude, shade, text, href] of data.points.reverse()) {
      const dot = L.circleMarker([latitude, longitude], { className: `map-dot shade-${shade}`, radius: 6 });
      if (text) dot.bindTooltip(() => tooltip([text]));
      if (href) dot.on("click", () => location.assign(href));
      dot.addTo(marks).getElement().setAttribute("tabindex", "-1");
    }
    const bounds = places.boundsOf(codes).extend(marks.getBounds());
    if (data.positionFields || data.lineField) bounds.extend(pick(this, map, data).getBounds());
    const maxZoom = data.points.length ? 14 : 10;
    if (bounds.isValid()) map.fitBounds(bounds, { padding: [16, 16], maxZoom, animate: false });
    places.paint(data.places, opened);
  }

  disconnectedCallback() {
    this.map.remove();
    this.map = null;
  }
}

customElements.define("small-map", SmallMap);
