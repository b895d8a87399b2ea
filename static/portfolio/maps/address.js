// The address holds the view, as #zoom/latitude/longitude, and the chosen building. A shared link finds both.
const VIEW = /^#(\d+(?:\.\d+)?)\/(-?\d+(?:\.\d+)?)\/(-?\d+(?:\.\d+)?)$/;

/** @returns {{ zoom: number, centre: L.LatLngTuple } | null} */
export function viewInAddress() {
  const [zoom, latitude, longitude] = VIEW.exec(location.hash)?.slice(1).map(Number) ?? [];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { zoom, centre: [latitude, longitude] } : null;
}

export function keepView(map) {
  const { lat, lng } = map.getCenter();
  history.replaceState(history.state, "", `#${map.getZoom().toFixed(1)}/${lat.toFixed(5)}/${lng.toFixed(5)}`);
}

export function keepBuilding(uid) {
  const address = new URL(location.href);
  if (uid) address.searchParams.set("building", uid);
  else address.searchParams.delete("building");
  history.replaceState(history.state, "", address);
}
