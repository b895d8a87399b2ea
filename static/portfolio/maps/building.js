// The chosen building: a ring on the map, a popup, and its figures in the panel. The server writes the words.
import { keepBuilding } from "./address.js";
import { openPopup } from "./overlay.js";

export const chosenCard = () => document.querySelector("#chosen > section");
export const positionOf = (card) => card?.dataset.at?.split(",").map(Number);

export function showChosen(map, marker = { getElement: () => null }) {
  const card = chosenCard();
  const at = positionOf(card);
  if (!at) return;
  const ring = L.circleMarker(at, { className: "chosen-ring", radius: 20, interactive: false }).addTo(map);
  const content = document.importNode(card.querySelector("template").content.firstElementChild, true);
  keepBuilding(card.dataset.building);
  openPopup(map, at, content, marker).on("remove", () => {
    ring.remove();
    card.remove();
    keepBuilding(null);
  });
}

let request;

export async function chooseBuilding(map, url, load, marker) {
  request?.abort();
  request = new AbortController();
  const html = await load(url + location.search, request.signal, "text");
  if (!html) return;
  map.closePopup();
  document.getElementById("chosen").innerHTML = html;
  document.getElementById("panel").scrollTop = 0;
  showChosen(map, marker);
}
