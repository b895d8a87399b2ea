// What every map starts from: Leaflet, streets where a tile server answers, and a loader that reports failure.

/** @type {L.LatLngTuple[]} */
const THAILAND = [
  [5.6, 97.3],
  [20.5, 105.7],
];

/** `frame` holds core/maps/canvas.html. */
export function makeMap(frame, { tileUrl, tileCredit }, options = {}) {
  const canvas = frame.querySelector(".map-canvas");
  const map = L.map(canvas, { minZoom: 3, maxZoom: 19, zoomSnap: 0.1, zoomControl: false, ...options });
  map.fitBounds(THAILAND).attributionControl.setPrefix(false);
  const position = "bottomright";
  L.control.scale({ position, imperial: false }).addTo(map);
  L.control.zoom({ position, zoomInTitle: gettext("Zoom in"), zoomOutTitle: gettext("Zoom out") }).addTo(map);
  if (tileUrl) {
    // Tile services ask who is calling; they are told the site, never the page or its filter.
    L.tileLayer(tileUrl, { attribution: tileCredit, referrerPolicy: "strict-origin", maxZoom: 19 })
      .once("tileload", () => canvas.classList.add("has-streets"))
      .addTo(map);
  }
  const resizing = new ResizeObserver(() => map.invalidateSize());
  resizing.observe(canvas);
  map.on("unload", () => resizing.disconnect());

  const failures = new Set();

  /** The answer at `url`, or null after saying that it failed: an empty map must not pass for a safe one. */
  async function load(url, signal = undefined, kind = "json") {
    let answer = null;
    try {
      const response = await fetch(url, { signal, redirect: "error" });
      if (response.ok) answer = await response[kind]();
    } catch {
      if (signal?.aborted) return null;
    }
    failures[answer ? "delete" : "add"](new URL(url, location.href).pathname);
    frame.querySelector(".map-problem").hidden = failures.size === 0;
    return answer;
  }

  return { map, load };
}
