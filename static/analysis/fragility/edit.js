// A tall building has more numbers than the server takes in one request, so only the changed ones are sent.
const form = document.querySelector("#model-form");
form.addEventListener("formdata", ({ formData }) => {
  for (const input of form.querySelectorAll("[data-initial]")) {
    if (input.value === input.dataset.initial) formData.delete(input.name);
  }
});
