// Counts the ticked rows, and ticks a whole page. Assigning works without it.
const form = document.getElementById("queue");
const wholePage = document.getElementById("tick-page");

if (wholePage) {
  const boxes = [...form.querySelectorAll("[name=records]")];
  const count = () => {
    const ticked = boxes.filter((box) => box.checked).length;
    document.getElementById("ticked-count").textContent = `(${ticked})`;
    wholePage.checked = ticked === boxes.length;
    wholePage.indeterminate = ticked > 0 && ticked < boxes.length;
  };
  form.addEventListener("change", ({ target }) => {
    if (target.type !== "checkbox") return;
    if (target === wholePage) for (const box of boxes) box.checked = wholePage.checked;
    form.elements.scope.value = "ticked";
    count();
  });
  wholePage.parentElement.hidden = false;
  window.addEventListener("pageshow", count);
  count();
}
