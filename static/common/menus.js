// Menus open without a script. This closes them on Esc or a click elsewhere.
/** @type {() => NodeListOf<HTMLDetailsElement>} */
const openMenus = () => document.querySelectorAll(".drop-down[open], .own-menu[open]");

document.addEventListener("click", (event) => {
  // On a phone, a filter bar's menu also unfolds the fields beside it.
  for (const menu of openMenus()) menu.open = event.composedPath().includes(menu.closest(".filter-bar") ?? menu);
});
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// On a phone the chosen tab may lie past the edge of its row.
function showChosenTabs() {
  for (const tab of document.querySelectorAll(".tabs [aria-current]")) {
    const row = tab.parentElement;
    row.scrollLeft += tab.getBoundingClientRect().right - row.getBoundingClientRect().right + 48;
  }
}
showChosenTabs();
for (const change of ["hashchange", "htmx:afterSettle"]) addEventListener(change, showChosenTabs);
matchMedia("(max-width: 767px)").addEventListener("change", showChosenTabs);
