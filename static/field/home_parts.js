// What the surveyor's and the inspector's home screens are both built from.

import { when } from "./date.js";
import { removeRecord, Stale } from "./device.js";
import { button, el, format, setText } from "./dom.js";
import { nameOf } from "./draft.js";
import { signInLink } from "./outbox_page.js";
import { needsSignIn } from "./pack.js";

/** A titled list that redraws only the cards that changed, so a tap or the focus is not lost while others are sent. */
export function shelf(id, title) {
  const heading = el("h2");
  const list = el("ul", { class: "work-list" });
  const node = el("section", { id, hidden: true }, heading, list);
  let drawn = new Map();
  function show(items, draw, keyOf = (item) => JSON.stringify(item)) {
    drawn = new Map(items.map((item) => [keyOf(item), drawn.get(keyOf(item)) ?? draw(item)]));
    const cards = [...drawn.values()];
    for (const old of [...list.children]) if (!cards.includes(old)) old.remove();
    for (const [index, card] of cards.entries()) {
      if (list.children[index] !== card) list.insertBefore(card, list.children[index] ?? null);
    }
    setText(heading, `${title} (${cards.length})`);
    node.hidden = !cards.length;
  }
  return { node, show };
}

/** @param {string} title @param {object} attributes @param {...Content} children */
export const card = (title, attributes, ...children) =>
  el("li", { class: "card work-card", ...attributes }, el("h3", {}, title), children);

/**
 * Why no new assignments arrive, if they do not.
 * @param {Notes["contact"]} contact
 */
export function contactNotice({ at, problem }) {
  if (needsSignIn(problem)) {
    return el(
      "div",
      { class: "alert alert-warning" },
      el(
        "p",
        { class: "mb-2" },
        gettext("Your sign-in has ended. You can go on, but nothing is sent and no assignments arrive."),
      ),
      signInLink(),
    );
  }
  return (
    problem &&
    el(
      "p",
      { class: "help" },
      at
        ? format(gettext("The server cannot be reached. Your assignments are as they were on %(time)s."), {
            time: when(at),
          })
        : gettext("The server cannot be reached, so your assignments may be out of date."),
    )
  );
}

/** @param {string} kind */
export function holdUp(kind) {
  switch (kind) {
    case "offline":
      return gettext("No connection. It is kept on this phone and is sent by itself when you have a signal.");
    case "signed_out":
      return gettext(
        "You are signed out, or may not save this. It is kept on this phone: sign in again, or save the outbox to a file for an officer.",
      );
    case "other_user":
      return gettext("Someone else is signed in. It is kept on this phone until you sign in again.");
    default:
      return gettext("The server did not confirm it. It is kept on this phone and is tried again by itself.");
  }
}

/** `attempt` runs an action, and says in `trouble` if the phone's storage failed. */
export function storageGuard() {
  const trouble = el("p", { id: "work-problem", class: "alert alert-danger", role: "alert", hidden: true });
  async function attempt(action) {
    try {
      await action();
    } catch (error) {
      console.error(error);
      trouble.hidden = false;
      setText(
        trouble,
        gettext(
          "The phone's storage could not be read or written. Nothing was cleared. Free some space, then reload this page.",
        ),
      );
      trouble.scrollIntoView({ block: "center" });
    }
  }
  return { trouble, attempt };
}

/** @param {DeviceRecord} record @param {CardContext["attempt"]} attempt */
export function discardButton(record, attempt) {
  const question = gettext("Discard “%(name)s” and its photos from this phone? This cannot be undone.");
  async function discard() {
    if (!confirm(format(question, { name: nameOf(record.draft) }))) return;
    await removeRecord(record).catch((error) => {
      if (!(error instanceof Stale)) throw error; // changed meanwhile: the card is redrawn, and can be discarded again
    });
  }
  return button(gettext("Discard"), () => attempt(discard), { class: "btn btn-outline-danger" });
}

/** @param {DeviceRecord[]} records */
export function unsentSummary(records) {
  if (!records.length) return gettext("Nothing is waiting to be sent.");
  const waiting = records.filter(({ finished }) => finished).length;
  const counts = { waiting, drafts: records.length - waiting };
  return format(gettext("Only on this phone: %(waiting)s to send, %(drafts)s unfinished."), counts);
}
