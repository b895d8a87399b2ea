// Shows the effect of each choice at once. Only the parts that report are replaced, so that focus stays put.
/** @type {HTMLFormElement} */
const form = document.querySelector("#mapping");
let queue = Promise.resolve();

async function refresh() {
  const response = await fetch(form.action, { method: "POST", body: new FormData(form) });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of form.querySelectorAll("[data-live]")) {
    part.replaceChildren(...fresh.getElementById(part.id).childNodes); // throws on any other page
  }
}

/** A fact comes from one column, so the column that gave it until now becomes an extra one. */
function releaseOthers(chosen) {
  /** @type {NodeListOf<HTMLSelectElement>} */
  const choices = form.querySelectorAll(".column-choice select");
  for (const other of choices) {
    if (other !== chosen && other.value === chosen.value) other.value = "";
  }
}

form.addEventListener("change", (event) => {
  const target = /** @type {HTMLSelectElement} */ (event.target);
  if (target.closest(".column-choice")) releaseOthers(target);
  if (target.closest("[data-rereads]"))
    form.requestSubmit(); // the columns themselves may change
  else if (/^(column|fixed)-/.test(target.name)) {
    queue = queue.then(refresh).catch(() => form.submit());
  }
});
