// Notices around the form: its origin, whether it is kept, progress and errors.

import { day } from "./date.js";
import { el, fill, format, setText } from "./dom.js";
import { findField, linkToField } from "./errors.js";
import { HOME_URL, setup } from "./outbox_page.js";
import { officersComment } from "./pack.js";
import { photoIsSent } from "./sending.js";

/** @param {QueuedRecord} record */
export function progressText({ draft, finished }) {
  if (!finished.stored) return gettext("The answers are waiting to be sent.");
  const photos = draft.photos.filter((photo) => !photo.removed);
  if (!photos.length) return gettext("The answers are saved.");
  const counts = { sent: photos.filter(photoIsSent).length, all: photos.length };
  return format(gettext("The answers are saved. Photos sent: %(sent)s of %(all)s."), counts);
}

/** @param {string} comment */
export const commentParts = (comment) => comment && [el("b", {}, gettext("The officer's comment")), ": ", comment];

/** @param {Facts} damage @param {Description} description */
export function damageNotice({ damage_state, damage_event, damage_date }, { facts }) {
  const state = facts.find(({ key }) => key === "damage_state")?.choices.find(({ value }) => value === damage_state);
  const damage = [state?.label, damage_event, damage_date && day(damage_date)].filter(Boolean).join(", ");
  return el(
    "p",
    { class: "alert alert-warning known-damage" },
    format(gettext("Damage on record: %(damage)s."), { damage }),
  );
}

/** @param {DeviceRecord} record @param {Description} description */
export function introduction({ draft, replaces }, description) {
  const { origin, about, known_damage } = draft;
  const text = replaces
    ? gettext("The answers that you finished are still sent. These changes replace them once you send again.")
    : {
        like: gettext("Copied from “%(name)s”. Check each answer against this building."),
        campus: gettext("A new building of “%(name)s”. Check what is filled in."),
        building: gettext("Filled in from the record of “%(name)s”. Check each answer."),
        correction: gettext("Correcting “%(name)s”. The earlier answers stay on record."),
      }[origin];
  const notice = el("div", { id: "draft-origin", class: "notice" });
  // A survey can be sent back while its draft is open.
  function refresh() {
    const comment = officersComment(draft, setup.pack);
    fill(
      notice,
      text && el("p", { class: "origin" }, format(text, { name: about })),
      comment && el("p", { class: "remark my-1" }, commentParts(comment)),
    );
    notice.hidden = !text && !comment;
  }
  addEventListener("packchange", refresh);
  refresh();
  return [known_damage && damageNotice(known_damage, description), notice];
}

/**
 * `alerts` stays in view above the form; `status` is a quiet line below it.
 * @param {import("./draft_keeper.js").DraftKeeper} keeper
 */
export function keepingState(keeper, home = HOME_URL) {
  const failed = el(
    "p",
    { id: "draft-failed", class: "alert alert-danger", role: "alert", hidden: true },
    gettext("The phone could not keep your latest answers. Keep this page open, and free some space or send them."),
  );
  const clash = el(
    "p",
    { id: "draft-clash", class: "alert alert-warning", role: "alert", hidden: true },
    gettext("This was also changed in another tab. Both versions are kept."),
    " ",
    el("a", { href: home }, gettext("My work")),
  );
  const status = el("p", { id: "draft-state", class: "help" });
  function refresh() {
    const { record, pending } = keeper;
    failed.hidden = !keeper.failed;
    clash.hidden = !record.clash;
    const kept = Boolean(record.stamp) && !pending && !keeper.failed;
    status.dataset.kept = String(kept);
    setText(status, record.stamp && !keeper.failed ? gettext("Kept on this phone as you go.") : "");
  }
  return { alerts: el("div", { class: "keeping-alerts" }, failed, clash), status, refresh };
}

/** @param {FieldErrors} errors */
export const refusalNotice = (errors) => [
  el("h2", {}, gettext("Some answers need a change")),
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
