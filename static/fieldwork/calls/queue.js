// Ticks every volunteer at once. Dividing works without it.
const reveal = () => {
  const all = document.querySelector("[data-tick-all]");
  all?.toggleAttribute("hidden", !document.querySelector("[data-volunteer]"));
};

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.closest("[data-tick-all]"))) return;
  for (const box of document.querySelectorAll("input")) {
    if ("volunteer" in box.dataset) box.checked = target.checked;
  }
});
document.addEventListener("htmx:afterSettle", reveal);
reveal();
