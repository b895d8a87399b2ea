// What the surveyor is told around the form: where it began, whether it is kept, what is still open, how far it got, and what went wrong.

import { el, fill, format, setText } from "./dom.js";
import { findField, linkToField } from "./errors.js";
import { HOME_URL, setup } from "./outbox_page.js";
import { officersComment } from "./pack.js";
import { isAnswered } from "./sections.js";
import { photoIsSent } from "./sending.js";

const NEVER_OPEN = /^(notes|surveyed_on|outcome|latitude|longitude|photo-.*)$/;

/** Links to the walk-around's steps that still have an unanswered question. */
export function openSteps(store, form) {
  const steps = Array.from(form.querySelectorAll(".step"), (step) => ({
    title: step.querySelector("h2").textContent,
    keys: Array.from(step.querySelectorAll("[data-field]"), (field) => field.dataset.field).filter(
      (key) => !NEVER_OPEN.test(key),
    ),
  }));
  const note = el("div", { id: "open-steps", class: "notice" });
  let shown;
  store.watch((draft) => {
    const open = (draft.outcome === "surveyed" ? steps : [])
      .map(({ title, keys }) => ({ title, keys: keys.filter((key) => !isAnswered(draft, key)) }))
      .filter(({ keys }) => keys.length);
    if (shown === JSON.stringify(open)) return;
    shown = JSON.stringify(open);
    fill(
      note,
      open.length && [
        gettext("You can send now, but unanswered questions are recorded as unknown:"),
        el(
          "ul",
          { class: "links" },
          open.map(({ title, keys }) => el("li", {}, linkToField(keys[0], `${title} (${keys.length})`))),
        ),
      ],
    );
  });
  return note;
}

export function progressText({ draft, finished }) {
  if (!finished.stored) return gettext("The answers are waiting to be sent.");
  const photos = draft.photos.filter((photo) => !photo.removed);
  if (!photos.length) return gettext("The answers are saved.");
  const counts = { sent: photos.filter(photoIsSent).length, all: photos.length };
  return format(gettext("The answers are saved. Photos sent: %(sent)s of %(all)s."), counts);
}

export const commentParts = (comment) => comment && [el("b", {}, gettext("The officer's comment")), ": ", comment];

export function damageNotice({ damage_state, damage_event, damage_date }, { facts }) {
  const state = facts.find(({ key }) => key === "damage_state").choices.find(({ value }) => value === damage_state);
  const damage = [state.label, damage_event, damage_date].filter(Boolean).join(", ");
  return el(
    "p",
    { class: "alert alert-warning known-damage" },
    format(gettext("Damage on record: %(damage)s. It stands unless you record a milder state."), { damage }),
  );
}

export function introduction({ draft, replaces }, description) {
  const { origin, about, known_damage } = draft;
  const text = replaces
    ? gettext("The answers that you finished are still sent. These changes replace them once you send again.")
    : {
        like: gettext(
          "Copied from “%(name)s”: the district, use, type, size, age, findings, columns and walls. Check each against this building. Its name, reference, position, photos, notes and deterioration are not copied.",
        ),
        campus: gettext("A new building of “%(name)s”. What its buildings share is filled in: check it."),
        building: gettext(
          "The description and measurements of “%(name)s” come from its record: check them. Answer the findings from what you see today.",
        ),
        correction: gettext(
          "You are correcting “%(name)s”. Your changes are saved as a new revision, and the earlier answers stay on record.",
        ),
      }[origin];
  const notice = el("div", { id: "draft-origin", class: "notice" });
  // A survey can be sent back while its draft is open.
  function refresh() {
    const comment = officersComment(draft, setup.pack);
    fill(
      notice,
      text && format(text, { name: about }),
      comment && el("p", { class: "remark my-1" }, commentParts(comment)),
    );
    notice.hidden = !text && !comment;
  }
  addEventListener("packchange", refresh);
  refresh();
  return [known_damage && damageNotice(known_damage, description), notice];
}

/** `alerts` stays in view above the form; `status` is a quiet line below it. */
export function keepingState(keeper) {
  const failed = el(
    "p",
    { id: "draft-failed", class: "alert alert-danger", role: "alert", hidden: true },
    gettext(
      "The phone could not keep your latest answers. Keep this page open, and free some space or send the survey.",
    ),
  );
  const clash = el(
    "p",
    { id: "draft-clash", class: "alert alert-warning", role: "alert", hidden: true },
    gettext("This survey was also changed in another tab. Both versions are kept."),
    " ",
    el("a", { href: HOME_URL }, gettext("My work")),
  );
  const status = el("p", { id: "draft-state", class: "help" });
  function refresh() {
    const { record, pending } = keeper;
    failed.hidden = !keeper.failed;
    clash.hidden = !record.clash;
    const kept = Boolean(record.stamp) && !pending && !keeper.failed;
    status.dataset.kept = kept;
    setText(status, record.stamp && !keeper.failed ? gettext("Kept on this phone as you go.") : "");
  }
  return { alerts: el("div", { class: "keeping-alerts" }, failed, clash), status, refresh };
}

export const refusalNotice = (errors) => [
  el("h2", {}, gettext("Some answers need a change")),
  el("p", {}, gettext("Put these right, then send again.")),
  el(
    "ul",
    { class: "links" },
    Object.entries(errors).map(([key, reasons]) => el("li", {}, reason(key, reasons))),
  ),
];

export const notKeptNotice = () => [
  el("h2", {}, gettext("The survey is neither in the outbox nor sent")),
  el(
    "p",
    {},
    gettext(
      "The phone could not keep it, and the server did not confirm it. Keep this page open, free some space or find a signal, then send again.",
    ),
  ),
];

function reason(key, reasons) {
  const text = [reasons].flat().join(" ");
  const field = findField(key);
  return field ? linkToField(key, `${field.dataset.label}: ${text}`) : text;
}
