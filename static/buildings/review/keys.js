// One-key shortcuts. A key presses the control whose data-key names it, or runs an entry of `actions`.
const SWITCHED_OFF = "quakescreen-review-keys-off";
/** @type {HTMLInputElement} */
const useKeys = document.querySelector("#use-keys");
const comment = document.getElementById("id_comment");

export const actions = {};

// A Thai layout types no Latin letters, so there the key's place says what is printed on it.
function letterOf({ key, code }) {
  return (/^[a-z]$/i.test(key) ? key : (/^Key([A-Z])$/.exec(code)?.[1] ?? "")).toLowerCase();
}

function press(control) {
  if (control === comment) control.focus();
  else control.click();
}

document.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const target = /** @type {HTMLElement} */ (event.target);
  const withControl = event.ctrlKey || event.metaKey;
  if (event.key === "Enter" && target.matches("[name=chosen]")) {
    event.preventDefault(); // the browser would press the first button, which approves
  } else if (target === comment) {
    if (event.key === "Escape") comment.blur();
    if (event.key === "Enter" && withControl && !event.repeat) document.getElementById("send-back").click();
  } else if (useKeys.checked && !withControl && !event.altKey) {
    if (target.matches("input:not([type=checkbox]), select")) return;
    const letter = letterOf(event);
    const control = letter && document.querySelector(`[data-key=${letter}]`);
    if (!control && !actions[letter]) return;
    event.preventDefault();
    if (!control) actions[letter]();
    else if (!event.repeat) press(control); // a held key must not approve one survey after another
  }
});

useKeys.checked = !localStorage.getItem(SWITCHED_OFF);
useKeys.addEventListener("change", () => localStorage.setItem(SWITCHED_OFF, useKeys.checked ? "" : "yes"));
for (const part of document.querySelectorAll(".needs-script")) part.hidden = false;
