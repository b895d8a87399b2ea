// The buildings' markers. The server groups them, so there are never many.
import { element, figure, wordsOf } from "../../core/maps/elements.js";
import { chooseBuilding } from "./building.js";
import { followView, onSelect, openPopup } from "./overlay.js";

const LEVELS = ["high", "medium", "unknown", "low"];
// About 20 m. Zooming cannot usefully part buildings closer than this, so they are listed.
const ONE_SPOT_DEGREES = 0.0002;

const entryOf = (level) => document.querySelector(`#point-legend [data-level=${level}]`);
const counted = (words, count) => interpolate(words, { count: figure(count) }, true);

function symbolOf(level, ...words) {
  const symbol = element("span", {}, entryOf(level).firstChild.cloneNode(true), ...words);
  symbol.dataset.level = level;
  return symbol;
}

function buildingWords(point, method) {
  return [
    point.damage && `${gettext("Observed damage")}: ${point.damage}`,
    point.name,
    method && `${method}: ${wordsOf(entryOf(point.level))}`,
    wordsOf(entryOf(point.risk)),
    point.detailed_evaluation && gettext("Needs a detailed evaluation"),
    point.source === "desk" ? gettext("Desk record") : !point.reviewed && gettext("Not yet reviewed"),
  ];
}

const levelsOf = (group) => LEVELS.filter((level) => group.levels[level]);
const levelCount = (group, level) => `${wordsOf(entryOf(level))}: ${figure(group.levels[level])}`;
const groupTitle = (group) => counted(gettext("%(count)s buildings here"), group.count);

function otherCounts(group) {
  const lines = [
    [gettext("Not yet reviewed: %(count)s"), group.unreviewed],
    [gettext("Desk records: %(count)s"), group.desk],
    [gettext("Whole campuses among them: %(count)s"), group.whole_campuses],
  ];
  return lines.filter(([, count]) => count).map(([words, count]) => counted(words, count));
}

function groupPopup(group, listUrl) {
  const list = new URL(listUrl, location.href);
  list.searchParams.set("area", group.area.join(","));
  return element(
    "div",
    {},
    element("strong", {}, groupTitle(group)),
    ...levelsOf(group).map((level) => element("p", { className: "keyed" }, symbolOf(level), levelCount(group, level))),
    ...otherCounts(group).map((line) => element("p", {}, line)),
    element("a", { className: "btn btn-primary", href: list }, gettext("List these buildings")),
  );
}

export function showPoints(map, page, load) {
  function select(marker, point) {
    if (point.count === 1) return chooseBuilding(map, page.cardsUrl.replace("{uid}", point.uid), load, marker);
    const [west, south, east, north] = point.area;
    const bounds = L.latLngBounds([south, west], [north, east]);
    const closer = map.getBoundsZoom(bounds, false, [80, 80]);
    if (Math.max(east - west, north - south) < ONE_SPOT_DEGREES || closer <= map.getZoom()) {
      return openPopup(map, marker.getLatLng(), groupPopup(point, page.listUrl), marker);
    }
    map.getContainer().focus({ preventScroll: true });
    map.setView(bounds.getCenter(), closer);
  }

  function addMarker({ geometry, properties: point }) {
    const isGroup = point.count > 1;
    const words = isGroup
      ? [groupTitle(point), ...levelsOf(point).map((level) => levelCount(point, level)), ...otherCounts(point)]
      : buildingWords(point, page.method);
    const label = words.filter(Boolean).join(", ");
    const html = symbolOf(point.level, isGroup ? figure(point.count) : "");
    html.classList.toggle("group", isGroup);
    html.classList.toggle("desk", point.source === "desk" || point.desk === point.count);
    const marker = L.marker(L.GeoJSON.coordsToLatLng(geometry.coordinates), {
      icon: L.divIcon({ html, className: "marker", iconSize: [32, 32] }),
      title: label,
      zIndexOffset: -100 * LEVELS.indexOf(point.level) + 400,
    }).addTo(map);
    marker.getElement().setAttribute("aria-label", label);
    onSelect(marker, () => select(marker, point));
    return marker;
  }

  return followView(map, page.pointsUrl, load, addMarker);
}
