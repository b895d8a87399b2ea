// A tall building has more numbers than the server takes in one request, so only the changed ones are sent.
/** @type {HTMLFormElement} */
const form = document.querySelector("#model-form");
form.addEventListener("formdata", ({ formData }) => {
  /** @type {NodeListOf<HTMLInputElement>} */
  const inputs = form.querySelectorAll("[data-initial]");
  for (const input of inputs) {
    if (input.value === input.dataset.initial) formData.delete(input.name);
  }
});
