// An optional layer, drawn as its legend in the page describes it.
import { element, figure, shapeOf, wordsOf } from "../../core/maps/elements.js";
import { followView, onSelect, openPopup } from "./overlay.js";

const ZOOM_STEP = 2;

/** Returns the layer's `refresh` and `clear`. */
export function showLayer(map, legend, load) {
  const entries = [...legend.querySelectorAll("[data-key]")];
  const entryOf = (key) => entries.find((entry) => entry.dataset.key === key);
  const symbolOf = (key) => entryOf(key).querySelector("svg").cloneNode(true);
  const labelOf = (key) => wordsOf(entryOf(key));
  const keyed = (key, words) => element("p", { className: "keyed" }, symbolOf(key), words);
  const countOf = ([key, count]) => `${labelOf(key)} (${figure(count)})`;
  // A red sign beside the size of a mixed group would read as that many red buildings.
  const groupText = ({ count, counts }) =>
    "countsWorst" in legend.dataset && counts.length > 1 ? `${figure(counts[0][1])}+` : figure(count);
  const title = wordsOf(legend.querySelector("h3"));

  function markPopup(mark) {
    return element(
      "div",
      {},
      element("strong", {}, mark.title),
      keyed(mark.key, labelOf(mark.key)),
      ...mark.lines.map((line) => element("p", {}, line)),
      mark.url && element("a", { className: "btn btn-primary", href: mark.url }, gettext("Open")),
    );
  }

  function groupPopup(group, at) {
    const named = ({ title: name, url }) => (url ? element("a", { href: url }, name) : name);
    const closer = element("button", { className: "btn btn-primary w-100" }, gettext("Zoom in"));
    closer.addEventListener("click", () => {
      map.closePopup().setView(at, map.getZoom() + ZOOM_STEP);
      map.getContainer().focus({ preventScroll: true });
    });
    return element(
      "div",
      {},
      element("strong", {}, title),
      element(
        "div",
        { className: "group-list" },
        ...group.counts.map((pair) => keyed(pair[0], countOf(pair))),
        element("hr", {}),
        ...group.members.map((member) => keyed(member.key, named(member))),
        group.unlisted ? interpolate(gettext("And %(count)s more"), { count: figure(group.unlisted) }, true) : "",
      ),
      map.getZoom() < map.getMaxZoom() ? closer : "",
    );
  }

  function addPoint({ geometry, properties: point }) {
    const at = L.GeoJSON.coordsToLatLng(geometry.coordinates);
    const isGroup = point.count > 1;
    const html = element(
      "span",
      { className: isGroup ? "group" : "" },
      symbolOf(point.key),
      isGroup ? groupText(point) : "",
    );
    const label = (isGroup ? [title, ...point.counts.map(countOf)] : [point.title, labelOf(point.key)]).join(", ");
    const marker = L.marker(at, {
      icon: L.divIcon({ html, className: "marker layer-mark", iconSize: [32, 32] }),
      title: label,
      zIndexOffset: 1000 - 50 * entries.indexOf(entryOf(point.key)),
    }).addTo(map);
    marker.getElement().setAttribute("aria-label", label);
    onSelect(marker, () => openPopup(map, at, isGroup ? groupPopup(point, at) : markPopup(point), marker));
    return marker;
  }

  // A keyboard reads shapes in the layer's table, and is spared hundreds of stops here.
  function addShape(feature) {
    const entry = entryOf(feature.properties.key);
    const isArea = feature.geometry.type.endsWith("Polygon");
    const shape = shapeOf(feature, {
      className: "layer-shape",
      pane: isArea ? "layer-areas" : "layer-lines",
      color: entry.dataset.colour,
      weight: isArea ? 1.5 : 4,
      dashArray: entry.querySelector("[stroke-dasharray]") && "7 8",
      fillOpacity: 0.5,
    }).addTo(map);
    return shape.on("click", ({ latlng }) =>
      openPopup(map, latlng, markPopup(feature.properties), { getElement: () => null }),
    );
  }

  for (const [name, zIndex] of [
    ["layer-areas", 410],
    ["layer-lines", 420],
  ]) {
    (map.getPane(name) ?? map.createPane(name)).style.zIndex = zIndex;
  }
  const overlay = followView(map, legend.dataset.url, load, (feature) =>
    (feature.geometry.type === "Point" ? addPoint : addShape)(feature),
  );

  async function refresh() {
    const answer = await overlay.refresh();
    if (!answer) return;
    let status = answer.features.length ? "" : gettext("Nothing of this layer is on record in this view.");
    if (answer.left_out)
      status = interpolate(
        gettext("Not drawn: %(count)s. Zoom in to see them."),
        { count: figure(answer.left_out) },
        true,
      );
    legend.querySelector(".layer-status").textContent = status;
  }

  return { refresh, clear: overlay.clear };
}
