// What the surveyor is told around sending: what is still open, how far it got, and what went wrong.

import { button, el, fill, format } from "./dom.js";
import { findField, linkToField } from "./errors.js";
import { isAnswered } from "./sections.js";
import { answersAreSent, photoIsSent } from "./sending.js";

const NEVER_OPEN = /^(notes|surveyed_on|latitude|longitude|photo-.*)$/;

/** Links to the walk-around's steps that still have an unanswered question. */
export function openSteps(store, form) {
  const steps = Array.from(form.querySelectorAll(".step"), (step) => ({
    title: step.querySelector("h2").textContent,
    keys: Array.from(step.querySelectorAll("[data-field]"), (field) => field.dataset.field).filter((key) => !NEVER_OPEN.test(key)),
  }));
  const note = el("div", { id: "open-steps", class: "notice" });
  let shown;
  store.watch((draft) => {
    const open = steps
      .map(({ title, keys }) => ({ title, keys: keys.filter((key) => !isAnswered(draft, key)) }))
      .filter(({ keys }) => keys.length);
    if (shown === JSON.stringify(open)) return;
    shown = JSON.stringify(open);
    fill(note, open.length && [
      gettext("You can send now, but unanswered questions are recorded as unknown:"),
      el("ul", { class: "links" }, open.map(({ title, keys }) => el("li", {}, linkToField(keys[0], `${title} (${keys.length})`)))),
    ]);
  });
  return note;
}

export function progressText(draft, description) {
  if (!answersAreSent(draft, description)) return "";
  const photos = draft.photos.filter((photo) => !photo.removed);
  if (!photos.length) return gettext("The answers are saved.");
  const counts = { sent: photos.filter(photoIsSent).length, all: photos.length };
  return format(gettext("The answers are saved. Photos sent: %(sent)s of %(all)s."), counts);
}

export function explain(failure, { signInUrl, surveyUid, sendAfter }) {
  const inNewTab = (href, text) => el("a", { href, target: "_blank", rel: "noopener", class: "btn btn-outline-primary" }, text);
  const notice = (title, text, ...more) => [
    el("h2", {}, title),
    el("p", {}, text, " ", gettext("Your answers and photos are still on this page: keep it open.")),
    more,
  ];
  switch (failure.kind) {
    case "refused":
      return notice(gettext("Some answers need a change"), gettext("Put these right, then send again."),
        el("ul", { class: "links" }, Object.entries(failure.errors).map(([key, reasons]) => el("li", {}, reason(key, reasons)))));
    case "offline":
      return notice(gettext("No connection"), gettext("Send again when you have a signal."));
    case "signed_out":
      return notice(gettext("You are signed out, or may not save this survey"),
        gettext("Sign in again in a new tab, then come back and send."),
        inNewTab(signInUrl, gettext("Sign in again")));
    case "conflict":
      return notice(gettext("This survey was changed elsewhere"),
        gettext("Look at the other version. If you then send yours, both stay on record and yours is the newest."),
        el("div", { class: "buttons" },
          inNewTab(`${failure.latest.building_url}?survey=${surveyUid}`, gettext("See the other version")),
          button(gettext("Send mine as the newest"), () => sendAfter(failure.latest), { id: "send-after" })));
    default:
      return notice(gettext("The server did not confirm the survey"), gettext("Send again in a moment. Nothing is saved twice."));
  }
}

function reason(key, reasons) {
  const text = [reasons].flat().join(" ");
  const field = findField(key);
  return field ? linkToField(key, `${field.dataset.label}: ${text}`) : text;
}
