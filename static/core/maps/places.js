// Provinces and districts with their names. District outlines are fetched a province at a time.
import { element, shapeOf } from "./elements.js";

// Closer than this, a tap beside a marker is a slip, not a wish for another place.
const CHOOSE_UP_TO_ZOOM = 12;
const BLANK_SHADES = ["empty", "outside"];

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
export const tooltip = (lines) => element("div", {}, ...lines.map((line) => element("div", {}, line)));

function middleOf(shape) {
  const [[largest]] = shape
    .getLatLngs()
    .slice()
    .sort(([one], [other]) => other.length - one.length);
  return L.PolyUtil.polygonCenter(largest, L.CRS.EPSG3857);
}

export function placesOn(map, shapesUrl, load) {
  const places = new Map();
  const requests = new Map();
  for (const [order, pane] of ["province", "district", "names"].entries()) {
    map.createPane(pane).style.zIndex = 380 + order;
  }
  map.getPane("names").setAttribute("aria-hidden", "true");

  function add(feature) {
    const { code, name } = feature.properties;
    const level = code.length === 2 ? "province" : "district";
    // Smoothing would simplify each side of a border differently.
    const shape = shapeOf(feature, { pane: level, smoothFactor: 0, className: "folded" }).addTo(map);
    const words = name.length > 10 ? name.replace(/^(.{5,}?) /, "$1\n") : name;
    const icon = L.divIcon({ html: element("span", {}, words), className: "place-name folded", iconSize: [0, 0] });
    const label = L.marker(middleOf(shape), { icon, pane: "names", interactive: false, keyboard: false }).addTo(map);
    const place = { name, level, shape, label: label.getElement(), lines: [name], href: "" };
    const choose = () => place.href && location.assign(place.href);
    shape.bindTooltip(() => tooltip(place.lines), { sticky: true });
    shape.on("click", () => map.getZoom() <= CHOOSE_UP_TO_ZOOM && choose());
    shape.on("keydown", ({ originalEvent }) => originalEvent.key === "Enter" && choose());
    places.set(code, place);
  }

  async function request(province) {
    const answer = await load(province ? `${shapesUrl}${province}/` : shapesUrl);
    if (!answer) return requests.delete(province);
    answer.features.forEach(add);
    // Leaflet takes an attribution as HTML.
    for (const credit of answer.credits) map.attributionControl.addAttribution(element("i", {}, credit).innerHTML);
  }

  /** Fetches the outlines of a province's districts, or of the provinces, once. */
  function fetchOutlines(province = "") {
    if (!requests.has(province)) requests.set(province, request(province));
    return requests.get(province);
  }

  /** Shaded places keep their names where there is not room for all. */
  function tidyNames() {
    const labels = [...places.values()].map(({ label }) => label).filter((label) => !label.matches(".folded"));
    labels.sort((one, other) => one.matches(".blank") - other.matches(".blank"));
    const taken = [];
    for (const [label, box] of labels.map((each) => [each, each.firstChild.getBoundingClientRect()])) {
      if (
        !label.classList.toggle(
          "crowded",
          taken.some((other) => overlap(box, other)),
        )
      )
        taken.push(box);
    }
  }

  /** `described` gives each code's shade, lines and href. The provinces in `opened` show their districts. */
  function paint(described, opened, chosen = "") {
    const drawn = new Set([...places.keys()].filter((code) => code.length > 2).map((code) => code.slice(0, 2)));
    for (const [code, place] of places) {
      const isOpened = opened.includes(code) && drawn.has(code);
      const isFolded = place.level === "district" && !opened.includes(code.slice(0, 2));
      const { shade = "empty", lines = [], href = "" } = isOpened ? { shade: "outside" } : (described[code] ?? {});
      const isBlank = BLANK_SHADES.includes(shade);
      Object.assign(place, { href: code === chosen ? "" : href, lines: [place.name, ...lines].filter(Boolean) });
      const path = place.shape.getElement();
      const states = [isOpened && "opened", isFolded && "folded", code === chosen && !isOpened && "chosen"];
      path.classList.value = `leaflet-interactive place ${place.level} shade-${shade} ${states.filter(Boolean).join(" ")}`;
      // Blank places are no stops for the keyboard, which would have 77.
      const link = { role: "link", "aria-label": place.lines.join(", "), tabindex: isBlank ? -1 : 0 };
      for (const [name, value] of Object.entries(link)) {
        if (place.href) path.setAttribute(name, value);
        else path.removeAttribute(name);
      }
      if (!place.href) path.setAttribute("tabindex", -1);
      place.label.classList.toggle("folded", isOpened || isFolded);
      place.label.classList.toggle("blank", isBlank);
    }
    places.get(chosen)?.shape.bringToFront();
    tidyNames();
  }

  function boundsOf(codes) {
    const bounds = L.latLngBounds([]);
    for (const code of codes) bounds.extend(places.get(code)?.shape.getBounds());
    return bounds;
  }

  const provincesInView = () =>
    [...places.keys()].filter((code) => code.length === 2 && map.getBounds().intersects(boundsOf([code])));

  map.on("zoomend", tidyNames);
  return { fetchOutlines, paint, boundsOf, provincesInView };
}
