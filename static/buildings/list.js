// The filter form: a new province or district lifts the narrower choices made inside the old one.
const form = document.querySelector("form.filters");
const NARROWER = { province: ["district", "campus", "area"], district: ["campus", "area"] };

form?.addEventListener("change", (event) => {
  for (const name of NARROWER[event.target.name] ?? []) {
    const control = form.elements[name];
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
