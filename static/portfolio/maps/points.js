import { copyOf, countsInWords, element, figure, wordsOf } from "../../core/maps/elements.js";
import { followView, onSelect, openPopup } from "./overlay.js";

const LEVELS = ["high", "medium", "unknown", "low"];
// About 20 m. Zooming cannot usefully part buildings closer than this, so they are listed.
const ONE_SPOT_DEGREES = 0.0002;

const riskOf = (building) => copyOf(`risk-${building.risk}-${building.detailed_evaluation}`);

function deskWording({ source, whole_campus: wholeCampus }) {
  if (wholeCampus) return gettext("Whole-campus record");
  return source === "desk" ? gettext("Desk record") : "";
}

const reviewWording = ({ reviewed, source }) => (reviewed || source === "desk" ? "" : gettext("Not yet reviewed"));
const damageWording = ({ damage }) => (damage ? `${gettext("Observed damage")}: ${damage}` : "");

/** Under one method's colours, its level is named beside the overall risk. */
function methodLevel({ level }, method) {
  return method ? element("p", {}, `${method}: `, copyOf(`risk-${level}-null`).querySelector(".level")) : "";
}

function otherCounts(group) {
  const lines = [
    [gettext("Not yet reviewed: %(count)s"), group.unreviewed],
    [gettext("Desk records: %(count)s"), group.desk],
    [gettext("Whole campuses among them: %(count)s"), group.whole_campuses],
  ];
  return lines.filter(([, count]) => count).map(([words, count]) => interpolate(words, { count: figure(count) }, true));
}

function iconFor({ level, count, source, desk }) {
  const shape = copyOf("marker");
  shape.querySelector("use").setAttribute("href", `#point-${level}`);
  const html = element("span", { className: count > 1 ? "group" : "" }, shape, count > 1 ? figure(count) : "");
  html.classList.toggle("desk", source === "desk" || desk === count);
  return L.divIcon({ html, className: "marker", iconSize: [32, 32], popupAnchor: [0, -10] });
}

function buildingPopup(building, method) {
  const details = [building.reference, building.campus, deskWording(building), reviewWording(building)];
  return element(
    "div",
    {},
    building.damage ? element("b", { className: "damage" }, damageWording(building)) : "",
    element("strong", {}, building.name),
    element("p", {}, details.filter(Boolean).join(" · ")),
    methodLevel(building, method),
    riskOf(building),
    element("a", { className: "btn btn-primary", href: building.url }, gettext("Open this building")),
  );
}

function groupPopup(group, listUrl) {
  const list = new URL(listUrl, location.href);
  list.searchParams.set("area", group.area.join(","));
  const levels = LEVELS.filter((level) => group.levels[level]).map((level) =>
    element("p", {}, copyOf(`risk-${level}-null`).querySelector(".level"), ` ${figure(group.levels[level])}`),
  );
  return element(
    "div",
    {},
    element("strong", {}, interpolate(gettext("%(count)s buildings here"), { count: figure(group.count) }, true)),
    ...levels,
    ...otherCounts(group).map((line) => element("p", {}, line)),
    element("a", { className: "btn btn-primary", href: list }, gettext("List these buildings")),
  );
}

/** Keeps the markers in step with the view. The server groups them, so there are never many. */
export function showPoints(map, page, load) {
  const container = map.getContainer();
  const open = (marker, content) => openPopup(map, marker.getLatLng(), content, marker);

  function select(marker, point) {
    if (point.count === 1) return open(marker, buildingPopup(point, page.method));
    const [west, south, east, north] = point.area;
    const bounds = L.latLngBounds([south, west], [north, east]);
    const closer = map.getBoundsZoom(bounds, false, [80, 80]);
    if (Math.max(east - west, north - south) < ONE_SPOT_DEGREES || closer <= map.getZoom()) {
      return open(marker, groupPopup(point, page.listUrl));
    }
    container.focus({ preventScroll: true });
    map.setView(bounds.getCenter(), closer);
  }

  function addMarker({ geometry, properties: point }) {
    const words =
      point.count === 1
        ? [
            damageWording(point),
            point.name,
            page.method && wordsOf(methodLevel(point, page.method)),
            wordsOf(riskOf(point)),
            deskWording(point),
            reviewWording(point),
          ]
        : [countsInWords(point.count, point.levels.high, point.levels.unknown), ...otherCounts(point)];
    const label = words.filter(Boolean).join(", ");
    const marker = L.marker(L.GeoJSON.coordsToLatLng(geometry.coordinates), {
      icon: iconFor(point),
      title: label,
      zIndexOffset: -100 * LEVELS.indexOf(point.level) + 400,
    }).addTo(map);
    marker.getElement().setAttribute("aria-label", label);
    onSelect(marker, () => select(marker, point));
    return marker;
  }

  return followView(map, page.pointsUrl, load, addMarker);
}
