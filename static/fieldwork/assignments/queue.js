// Counts the ticked rows, and ticks a whole page. Assigning works without it.
/** @type {HTMLFormElement} */
const form = document.querySelector("#queue");
/** @type {HTMLInputElement} */
const wholePage = document.querySelector("#tick-page");

if (wholePage) {
  const boxes = [...form.querySelectorAll("input")].filter(({ name }) => name === "records");
  const count = () => {
    const ticked = boxes.filter((box) => box.checked).length;
    document.getElementById("ticked-count").textContent = `(${ticked})`;
    wholePage.checked = ticked === boxes.length;
    wholePage.indeterminate = ticked > 0 && ticked < boxes.length;
  };
  form.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement && target.type === "checkbox")) return;
    if (target === wholePage) for (const box of boxes) box.checked = wholePage.checked;
    form.elements.scope.value = "ticked";
    count();
  });
  wholePage.parentElement.hidden = false;
  window.addEventListener("pageshow", count);
  count();
}
