// What the kept pages share: a header that follows the identity, the language switch, and installing.

import { chooseLanguage } from "../common/language.js";
import { loadCalls } from "./callers.js";
import { identity, isVolunteer, onUserChange } from "./identity.js";
import { install } from "./installing.js";

function showIdentity() {
  const user = identity();
  /** @type {HTMLAnchorElement} */
  const link = document.querySelector(".account-link");
  link.textContent = user?.name ?? gettext("Sign in");
  link.href = user ? link.dataset.profile : link.dataset.signIn;
  for (const item of document.querySelectorAll(".site-nav [data-needs]"))
    item.hidden = !user?.can.includes(item.dataset.needs);
  for (const menu of document.querySelectorAll(".site-nav :is(.sections, .section-tabs, .own-menu)"))
    menu.classList.toggle("d-none", isVolunteer());
  loadCalls(user?.uid); // which erases those of anyone else
}

showIdentity();
onUserChange(showIdentity);

/** @type {HTMLButtonElement} */
const languageButton = document.querySelector(".site-tools [name=language]");
languageButton.addEventListener("click", async () => {
  await chooseLanguage(languageButton.value, languageButton.dataset.cookie);
  location.reload();
});
document.getElementById("try-again")?.addEventListener("click", () => location.reload());

// After the page's own files, which matter more on a slow link.
const start = () =>
  install(document.getElementById("frame-script").dataset.worker, document.getElementById("offline-state"));
if (document.readyState === "complete") start();
else addEventListener("load", start);
