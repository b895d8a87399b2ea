// The view lives in the address as #zoom/latitude/longitude, so a shared link or Back finds the same spot.
const VIEW = /^#(\d+(?:\.\d+)?)\/(-?\d+(?:\.\d+)?)\/(-?\d+(?:\.\d+)?)$/;

/** @returns {{ zoom: number, centre: L.LatLngTuple } | null} */
export function viewInAddress() {
  const [zoom, latitude, longitude] = VIEW.exec(location.hash)?.slice(1).map(Number) ?? [];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { zoom, centre: [latitude, longitude] } : null;
}

export function keepViewInAddress(map, forms) {
  map.on("moveend", () => {
    const { lat, lng } = map.getCenter();
    history.replaceState(null, "", `#${map.getZoom().toFixed(1)}/${lat.toFixed(5)}/${lng.toFixed(5)}`);
  });
  for (const form of forms) {
    form.addEventListener("submit", () => {
      form.action = location.pathname + (viewInAddress() ? location.hash : "");
    });
    // Keeps the address short enough to share.
    form.addEventListener("formdata", ({ formData }) => {
      for (const [name, value] of [...formData]) if (!value) formData.delete(name);
    });
  }
}
