// Registers the service worker and, where a page has a place for it, says whether the app opens offline.

import { button, el, fill } from "./dom.js";

/** @param {string} workerUrl @param {HTMLElement | null} area */
export async function install(workerUrl, area) {
  const workers = navigator.serviceWorker;
  function show(state, style, ...content) {
    if (!area || area.dataset.state === state) return;
    area.dataset.state = state;
    fill(area, el("div", { class: style }, content));
  }
  if (!workers) {
    return show(
      "unable",
      "notice",
      gettext("This browser cannot open the app offline. It needs an https address, outside private browsing."),
    );
  }

  let registration;
  const failed = () =>
    show(
      "failed",
      "notice",
      gettext("Not ready for offline use. Open this page again with a good signal, while signed in."),
    );

  function update() {
    // Only the page whose button was pressed reloads.
    workers.addEventListener("controllerchange", () => location.reload());
    if (registration.waiting) registration.waiting.postMessage("take-over");
    else location.reload();
  }
  const offerUpdate = (state, text) =>
    show(
      state,
      "alert alert-info",
      el("p", { class: "mb-2" }, text),
      button(gettext("Update now"), update, { id: "update-app" }),
    );

  function review() {
    if (registration.waiting && registration.active)
      offerUpdate("update", gettext("A new version is ready. Updating keeps all your work."));
    else if (registration.active) registration.active.postMessage("check");
    else if (registration.installing || registration.waiting)
      show("installing", "help", gettext("Saving the app for offline use…"));
    else failed();
  }

  function follow() {
    const worker = registration.installing;
    worker?.addEventListener("statechange", () =>
      worker.state === "redundant" && !workers.controller ? failed() : review(),
    );
    review();
  }

  async function register() {
    try {
      registration = await workers.register(workerUrl, { scope: "/" });
    } catch {
      registration = await workers.getRegistration().catch(() => null);
    }
    if (!registration) return workers.controller || failed();
    registration.onupdatefound = follow;
    follow();
  }

  workers.onmessage = ({ data }) => {
    if (data === "other-pages-open") offerUpdate("blocked", gettext("Close the app's other tabs, then update."));
    else if (registration?.waiting) return;
    else if (data === "complete") show("ready", "help", "✓ ", gettext("Ready for offline use."));
    else if (data === "incomplete") failed();
  };
  addEventListener("online", () =>
    register()
      .then(() => registration?.update())
      .catch(() => {}),
  );
  // Registering queues behind an update check, which on a dead link can take minutes.
  registration = await workers.getRegistration().catch(() => null);
  if (registration) follow();
  await register();
}
