// Counts the ticked rows, and ticks a whole page. Assigning works without it.
// A filter replaces the table, so its parts are looked up each time.
/** @type {() => NodeListOf<HTMLInputElement>} */
const boxes = () => document.querySelectorAll("#queue [name=records]");

function count() {
  /** @type {HTMLInputElement} */
  const wholePage = document.querySelector("#tick-page");
  if (!wholePage) return;
  const ticked = [...boxes()].filter((box) => box.checked).length;
  document.getElementById("ticked-count").textContent = `(${ticked})`;
  wholePage.checked = ticked === boxes().length;
  wholePage.indeterminate = ticked > 0 && !wholePage.checked;
  wholePage.parentElement.hidden = false;
}

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.matches(".queue-tick input"))) return;
  if (target.id === "tick-page") for (const box of boxes()) box.checked = target.checked;
  target.form.elements.scope.value = "ticked";
  count();
});
for (const change of ["pageshow", "htmx:afterSettle"]) addEventListener(change, count);
count();
