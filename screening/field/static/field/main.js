// Loads the description and the starting draft, draws the form and wires up sending.

import { Api, Failure } from "./api.js";
import { button, el, fill, setText } from "./dom.js";
import { Store } from "./draft.js";
import { markFields } from "./errors.js";
import { explain, openSteps, progressText } from "./outcome.js";
import { sections } from "./sections.js";
import { follow, send } from "./sending.js";
import { draftForBuilding, draftForCorrection, draftForNewBuilding, rememberPlace } from "./starting.js";

const setup = JSON.parse(document.getElementById("survey-setup").textContent);
const root = document.getElementById("survey");
const api = new Api(setup.csrf_cookie);

async function startingDraft(description) {
  if (setup.survey) return draftForCorrection(description, await api.survey(setup.survey), setup.language);
  if (setup.building) return draftForBuilding(description, await api.building(setup.building), setup.language);
  return draftForNewBuilding(description, setup.user);
}

/** Enter moves on to the next field. Left alone, it would send a half-filled survey. */
function advanceOnEnter(event) {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
  event.preventDefault();
  const controls = [...event.currentTarget.elements];
  const later = controls.slice(controls.indexOf(event.target) + 1);
  later.find((control) => control.matches("input, select, textarea") && control.offsetParent)?.focus();
}

function drawForm(store, description) {
  const problem = el("div", { id: "send-problem", class: "alert alert-danger", role: "alert", tabindex: -1, hidden: true });
  const progress = el("p", { id: "send-progress", class: "fw-bold", role: "status" });
  const submit = el("button", { id: "send", class: "btn btn-primary btn-lg w-100" }, gettext("Send and see the result"));
  const fields = el("fieldset", {}, sections(store, description, setup));
  fields.append(openSteps(store, fields), problem, progress, submit);

  function showProgress() {
    const text = progressText(store.draft, description);
    if (fields.disabled) setText(progress, `${gettext("Sending…")} ${text}`);
    else setText(progress, problem.hidden ? "" : text);
  }

  function sendAfter(latest) {
    follow(store, latest);
    sendAll();
  }

  async function sendAll() {
    if (fields.disabled) return;
    // Locked, since an edit made while sending would be left behind.
    fields.disabled = problem.hidden = true;
    showProgress();
    try {
      await send(store, description, api);
      if (!setup.building) rememberPlace(setup.user, store.draft.answers);
      location.replace(store.draft.confirmed.building_url);
    } catch (failure) {
      fields.disabled = problem.hidden = false;
      markFields(failure.kind === "refused" ? failure.errors : {});
      fill(problem, explain(failure, { signInUrl: setup.sign_in_url, surveyUid: store.draft.survey, sendAfter }));
      showProgress();
      problem.scrollIntoView({ behavior: "instant", block: "center" });
      problem.focus({ preventScroll: true });
      if (!(failure instanceof Failure)) throw failure;
    }
  }

  const onsubmit = (event) => {
    event.preventDefault();
    sendAll();
  };
  fill(root, el("form", { novalidate: true, autocomplete: "off", onsubmit, onkeydown: advanceOnEnter }, fields));
  store.watch(showProgress);
  addEventListener("beforeunload", (event) => {
    if (store.draft.unsent) event.preventDefault();
  });
}

try {
  const description = await (await fetch(setup.description_url)).json();
  drawForm(new Store(await startingDraft(description)), description);
} catch (failure) {
  console.error(failure);
  fill(root,
    el("p", { class: "alert alert-danger", role: "alert" }, gettext("The form could not be loaded. Check your connection.")),
    button(gettext("Try again"), () => location.reload()));
}
