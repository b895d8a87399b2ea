document.getElementById("print")?.addEventListener("click", () => print());

const all = /** @type {HTMLInputElement | null} */ (document.getElementById("tick-all"));
all?.addEventListener("change", () => {
  for (const box of all.form.querySelectorAll("input")) if (box.name === "ticked") box.checked = all.checked;
});
