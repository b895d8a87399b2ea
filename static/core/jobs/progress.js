// Refreshes a job's page until the job ends. Only parts that changed are replaced, so that focus stays put
// and a screen reader announces a new state once, not every step.
const PAUSE_MS = 2000;
const offline = document.getElementById("job-offline");

async function refresh() {
  const response = await fetch(location.pathname, { signal: AbortSignal.timeout?.(15000) });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  const { state } = fresh.getElementById("job").dataset; // throws on an error page or the sign-in page
  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(part.id);
    if (next.innerHTML !== part.innerHTML) part.replaceChildren(...next.childNodes);
  }
  return state;
}

async function follow() {
  try {
    const state = await refresh();
    offline.hidden = true;
    if (state !== "waiting" && state !== "running") return;
  } catch {
    offline.hidden = false;
  }
  setTimeout(follow, PAUSE_MS);
}

setTimeout(follow, PAUSE_MS);
