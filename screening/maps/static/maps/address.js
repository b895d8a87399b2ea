// The view lives in the address as #zoom/latitude/longitude, so a shared link or Back finds the same spot.
const VIEW = /^#(\d+(?:\.\d+)?)\/(-?\d+(?:\.\d+)?)\/(-?\d+(?:\.\d+)?)$/;

export function viewInAddress() {
  const [zoom, latitude, longitude] = VIEW.exec(location.hash)?.slice(1).map(Number) ?? [];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { zoom, centre: [latitude, longitude] } : null;
}

export function keepViewInAddress(map, colouringForm) {
  map.on("moveend", () => {
    const { lat, lng } = map.getCenter();
    history.replaceState(null, "", `#${map.getZoom().toFixed(1)}/${lat.toFixed(5)}/${lng.toFixed(5)}`);
  });
  colouringForm.addEventListener("submit", () => {
    colouringForm.action = location.pathname + (viewInAddress() ? location.hash : "");
  });
}
