// Refuses a file that is too large before any of it is sent.
/** @type {HTMLFormElement} */
const form = document.querySelector("#upload");
const input = form.elements.file;
const refusal = document.getElementById("upload-refusal");
const busy = document.getElementById("upload-busy");

function checkSize() {
  const tooLarge = input.files[0]?.size > Number(form.dataset.maxBytes);
  refusal.textContent = tooLarge ? form.dataset.tooLarge : "";
  refusal.hidden = !tooLarge;
  return !tooLarge;
}

function showBusy(isBusy) {
  busy.hidden = !isBusy;
  form.querySelector("button").disabled = isBusy;
}

input.addEventListener("change", () => {
  checkSize();
  showBusy(false);
});
form.addEventListener("submit", (event) => (checkSize() ? showBusy(true) : event.preventDefault()));
addEventListener("pageshow", () => showBusy(false));
