// What the building markers and every optional layer share.

const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value));

/** Opens `content` at a spot. Escape closes it and gives the focus back to `opener`. */
export function openPopup(map, at, content, opener) {
  const popup = L.popup({
    offset: [0, -6],
    autoPanPaddingTopLeft: [5, 60],
    minWidth: 200,
    maxWidth: Math.min(300, map.getSize().x - 70),
  });
  popup.setLatLng(at).setContent(content).openOn(map);
  const close = popup.getElement().querySelector(".leaflet-popup-close-button");
  close.setAttribute("aria-label", gettext("Close"));
  popup.getElement().addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    popup.close();
    (opener.getElement() ?? map.getContainer()).focus({ preventScroll: true });
  });
  (content.querySelector("a, button") ?? close).focus({ preventScroll: true });
  return popup;
}

export function onSelect(marker, select) {
  marker.on("click", select);
  marker.on("keydown", ({ originalEvent: event }) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    select();
  });
}

/** Keeps what `add` draws in step with the view. `refresh` gives the server's answer, or null. */
export function followView(map, address, load, add) {
  const drawn = new Map();
  let request;

  // Markers that are still wanted stay, and so keep the keyboard's focus.
  function draw(features) {
    const wanted = new Map(features.map((feature) => [JSON.stringify(feature), feature]));
    for (const [key, each] of drawn) {
      if (wanted.has(key)) continue;
      each.remove();
      drawn.delete(key);
    }
    for (const [key, feature] of wanted) {
      if (!drawn.has(key)) drawn.set(key, add(feature));
      drawn.get(key).bringToFront?.();
    }
  }

  return {
    clear() {
      request?.abort();
      draw([]);
    },
    async refresh() {
      request?.abort();
      request = new AbortController();
      const view = map.getBounds();
      const url = new URL(address, location.href);
      const edges = [
        clamp(view.getWest(), 180),
        clamp(view.getSouth(), 90),
        clamp(view.getEast(), 180),
        clamp(view.getNorth(), 90),
      ];
      url.searchParams.set("bbox", edges.join(","));
      url.searchParams.set("zoom", map.getZoom().toFixed());
      const answer = await load(url, request.signal);
      if (answer) draw(answer.features);
      return answer;
    },
  };
}
