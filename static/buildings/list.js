// The filter form: a new province or district lifts the narrower choices made inside the old one.
/** @type {HTMLFormElement} */
const form = document.querySelector("form.filters");
const NARROWER = { province: ["district", "campus", "area"], district: ["campus", "area"] };

form?.addEventListener("change", (event) => {
  const changed = /** @type {HTMLSelectElement} */ (event.target);
  for (const name of NARROWER[changed.name] ?? []) {
    const control = /** @type {HTMLSelectElement} */ (form.elements.namedItem(name));
    if (control) {
      control.value = "";
      control.disabled = true;
    }
  }
});

// Keeps the address short enough to share.
form?.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});
form?.addEventListener("htmx:configRequest", (/** @type {CustomEvent} */ { detail: { formData } }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});

// Old results must not stand under a new filter. A refusal, a sign-in or a lost connection gets a whole page.
form?.addEventListener("htmx:sendError", () => form.submit());
form?.addEventListener("htmx:beforeOnLoad", (/** @type {CustomEvent} */ event) => {
  const { status, responseURL } = event.detail.xhr;
  if (status !== 200 || new URL(responseURL).pathname !== location.pathname) {
    event.preventDefault();
    location.assign(responseURL);
  }
});

form?.addEventListener("submit", () => form.querySelector("details").removeAttribute("open"));
