// Moving through the queue and ticking its rows. Deciding works without it.
import { actions } from "./keys.js";

const rows = [...document.querySelectorAll(".review-row")];
const box = (row) => row.querySelector("[name=chosen]");
/** @type {() => HTMLElement} */
const current = () => document.activeElement.closest(".review-row");
let last = -1;

function count() {
  document.getElementById("ticked-count").textContent = String(rows.filter((row) => box(row).checked).length);
}

function tick(wanted) {
  for (const row of rows) box(row).checked = wanted(row);
  count();
}

function move(step) {
  const from = current() ? rows.indexOf(current()) : last;
  last = Math.max(0, Math.min(rows.length - 1, from + step));
  rows[last].querySelector(".review-open").focus({ preventScroll: true });
  rows[last].scrollIntoView({ block: "center", behavior: "instant" });
}

Object.assign(actions, {
  j: () => move(1),
  k: () => move(-1),
  x: () => current() && box(current()).click(),
  o: () => current()?.querySelector(".review-open").click(),
});
document.getElementById("tick-unflagged").addEventListener("click", () => tick((row) => !row.querySelector(".flag")));
document.getElementById("tick-all").addEventListener("click", () => {
  const some = rows.some((row) => !box(row).checked);
  tick(() => some);
});
document.getElementById("decision").addEventListener("change", count);
window.addEventListener("pageshow", count);
count();
