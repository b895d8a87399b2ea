// What the field maps share: Leaflet, loaded only when needed, and the province outlines.

import { el } from "./dom.js";

/** @type {L.LatLngBoundsLiteral} */
const THAILAND = [
  [5.6, 97.3],
  [20.5, 105.7],
];

const load = (tag, attributes) =>
  new Promise((onload, onerror) => document.head.append(el(tag, { ...attributes, onload, onerror })));

/** @type {Promise<AreaOutlines> | null} */
let loading = null;

/**
 * Resolves to the outlines once Leaflet is ready. After a failure it can be tried again.
 * @param {Setup} setup @returns {Promise<AreaOutlines>}
 */
export function loadMapParts({ leaflet, outlines_url }) {
  loading ??= Promise.all([
    fetch(outlines_url).then((response) => response.json()),
    load("script", { src: leaflet.script }),
    load("link", { rel: "stylesheet", href: leaflet.styles }),
  ]).then(
    ([outlines]) => outlines,
    (failure) => {
      loading = null;
      throw failure;
    },
  );
  return loading;
}

/** @param {HTMLElement} canvas @param {AreaOutlines} outlines */
export function outlineMap(canvas, outlines) {
  const map = L.map(canvas, { maxZoom: 19, minZoom: 4, zoomControl: false, scrollWheelZoom: false }).fitBounds(
    THAILAND,
  );
  L.control.zoom({ zoomInTitle: gettext("Zoom in"), zoomOutTitle: gettext("Zoom out") }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix(false).addAttribution("Natural Earth");
  const provinces = L.geoJSON(outlines, { interactive: false }).addTo(map);

  /** Picks out provinces by code and returns their bounds. Over tiles they are left unfilled. */
  function highlight(codes, filled = true) {
    const bounds = L.latLngBounds([]);
    for (const layer of /** @type {L.Polygon[]} */ (provinces.getLayers())) {
      const chosen = codes.includes(layer.feature?.properties.code);
      layer.setStyle({
        color: "#17558f",
        weight: chosen ? 3 : 1,
        fillColor: "#fff",
        fillOpacity: !filled ? 0 : chosen ? 1 : 0.5,
      });
      if (chosen) bounds.extend(layer.getBounds());
    }
    return bounds;
  }
  return { map, highlight };
}
