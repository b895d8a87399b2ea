// Menus open without a script. This closes them on Esc or a click elsewhere.
/** @type {() => NodeListOf<HTMLDetailsElement>} */
const openMenus = () => document.querySelectorAll(".drop-down[open], .own-menu[open]");

document.addEventListener("click", (event) => {
  for (const menu of openMenus()) menu.open = event.composedPath().includes(menu);
});
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// On a phone the chosen tab may lie past the edge of its row.
for (const tab of document.querySelectorAll(".tabs [aria-current]")) {
  tab.parentElement.scrollLeft = tab.getBoundingClientRect().right - tab.parentElement.clientWidth + 32;
}
