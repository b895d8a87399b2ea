// The scores follow the form. Without this script, its button does the same.

/** @type {HTMLFormElement} */
const form = document.querySelector("#changes");
const outcome = document.getElementById("outcome");
const PAUSE_MS = 250;
let timer, request;

async function update(signal) {
  const given = [...new FormData(form)].filter(([, value]) => value !== "").map((pair) => pair.map(String));
  const address = `${location.pathname}?${new URLSearchParams(given)}`;
  try {
    const page = new DOMParser().parseFromString(await (await fetch(address, { signal })).text(), "text/html");
    outcome.replaceChildren(...page.getElementById("outcome").childNodes);
  } catch {
    // A lost signal or an ended session: let the browser show it, never scores for other changes.
    if (!signal.aborted) location.assign(address);
    return;
  }
  history.replaceState(null, "", address);
  outcome.removeAttribute("aria-busy");
  document.getElementById("spoken").textContent = outcome.querySelector("[data-summary]").textContent;
}

form.addEventListener("input", () => {
  request?.abort();
  clearTimeout(timer);
  request = new AbortController();
  outcome.setAttribute("aria-busy", "true");
  timer = setTimeout(update, PAUSE_MS, request.signal);
});
