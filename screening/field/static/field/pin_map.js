// A small map for placing the pin. It and Leaflet load only when asked for.

import { button, el, fill } from "./dom.js";
import { readNumber, rounded } from "./numbers.js";

const THAILAND = [[5.6, 97.3], [20.5, 105.7]];
const STREET_ZOOM = 17;
// Without streets, a closer view would be blank.
const OUTLINE_ZOOM = 9;

const load = (tag, attributes) =>
  new Promise((onload, onerror) => document.head.append(el(tag, { ...attributes, onload, onerror })));

export async function showPinMap(area, store, { leaflet, tiles, outlines_url }) {
  const [outlines] = await Promise.all([
    fetch(outlines_url).then((response) => response.json()),
    load("script", { src: leaflet.script }),
    load("link", { rel: "stylesheet", href: leaflet.styles }),
  ]);
  const canvas = el("div", { id: "pin-map", role: "group", "aria-label": gettext("Map") });
  const centre = button(gettext("Put the pin at the map's centre"), () => place(map.getCenter()));
  const hint = tiles.url
    ? gettext("Tap the building or drag the pin.")
    : gettext("Tap the map or drag the pin. This map shows only province outlines, so GPS is more exact.");
  fill(area, el("p", { class: "help mb-1" }, hint), canvas, el("div", { class: "buttons my-2" }, centre));
  area.hidden = false;

  const map = L.map(canvas, { maxZoom: 19, minZoom: 4, zoomControl: false, scrollWheelZoom: false }).fitBounds(THAILAND);
  L.control.zoom({ zoomInTitle: gettext("Zoom in"), zoomOutTitle: gettext("Zoom out") }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix(false).addAttribution("Natural Earth");
  if (tiles.url) L.tileLayer(tiles.url, { attribution: tiles.attribution, maxZoom: 19 }).addTo(map);
  const provinces = L.geoJSON(outlines, { interactive: false }).addTo(map);
  const icon = L.divIcon({ className: "pin", iconSize: [28, 28] });
  const pin = L.marker([0, 0], { icon, draggable: true, keyboard: false });

  function place(point) {
    const { lat, lng } = point.wrap();
    store.place({ latitude: rounded(lat, 6), longitude: rounded(lng, 6) });
  }
  map.on("click", ({ latlng }) => place(latlng));
  pin.on("dragend", () => place(pin.getLatLng()));

  function showProvince(code) {
    provinces.eachLayer((layer) => {
      const chosen = layer.feature.properties.code === code;
      layer.setStyle({ color: "#17558f", weight: chosen ? 3 : 1, fillColor: "#fff", fillOpacity: tiles.url ? 0 : chosen ? 1 : 0.5 });
      if (chosen) map.fitBounds(layer.getBounds(), { animate: false });
    });
  }

  function showPin({ latitude, longitude }, recentre) {
    const point = [readNumber(latitude), readNumber(longitude)];
    if (!(Math.abs(point[0]) <= 90 && Math.abs(point[1]) <= 180)) return pin.remove();
    pin.setLatLng(point).addTo(map);
    if (recentre) map.setView(point, tiles.url ? STREET_ZOOM : OUTLINE_ZOOM, { animate: false });
    else if (!map.getBounds().contains(point)) map.panTo(point, { animate: false });
  }

  let shown = null;
  store.watch(({ answers, position }) => {
    if (!shown || shown.province !== answers.province) showProvince(answers.province);
    if (shown?.position !== position) showPin(answers, !shown || position.method === "gps");
    shown = { province: answers.province, position };
  });
}
