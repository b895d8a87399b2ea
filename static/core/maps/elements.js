/** An element whose strings are added as text, never as HTML. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * A GeoJSON line or area as a Leaflet layer.
 * @param {L.PolylineOptions} options
 */
export const shapeOf = (feature, options) => /** @type {L.Polyline} */ (L.GeoJSON.geometryToLayer(feature, options));

export const wordsOf = (node) => node.textContent.replace(/\s+/g, " ").trim();
export const figure = (number) => Number(number).toLocaleString("en");
