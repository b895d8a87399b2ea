// What the forms and the home screens all need before they draw: the user, the description, the outbox.

import { Api } from "./api.js";
import { asInspector, countLocked, loadRecords } from "./device.js";
import { button, el, fill, format } from "./dom.js";
import { recoverRescued } from "./draft_keeper.js";
import { currentUser, isVolunteer, onUserChange } from "./identity.js";
import { Outbox } from "./outbox.js";
import { needsSignIn } from "./pack.js";

export const FORM_URL = "/field/";
export const HOME_URL = "/field/work/";
export const INSPECTIONS_URL = "/field/inspections/";
export const INSPECT_URL = "/field/inspect/";

/** @type {Setup} */
export const setup = JSON.parse(document.getElementById("survey-setup").textContent);

/** @param {string} href @param {string} text */
export const linkButton = (href, text, style = "btn-outline-primary", attributes = {}) =>
  el("a", { href, class: `btn ${style}`, ...attributes }, text);

const ownHome = location.pathname.startsWith("/field/inspect") ? INSPECTIONS_URL : HOME_URL;

export const signInLink = () => linkButton(`${setup.sign_in_url}?next=${ownHome}`, gettext("Sign in again"));

/**
 * Whoever holds the phone must know that clearing it would destroy someone's work.
 * @param {string | null} user
 */
export async function lockedNotice(user) {
  const count = await countLocked(user).catch(() => 0);
  return (
    count > 0 &&
    el(
      "p",
      { id: "locked-work", class: "notice" },
      format(
        gettext(
          "Unsent records locked on this phone until their owner signs in: %(count)s. Do not clear the browser's data.",
        ),
        { count },
      ),
    )
  );
}

/**
 * Runs `draw` for the signed-in user. When the user changes, their work leaves the screen at once.
 * @param {HTMLElement} root @param {(page: FieldPage) => Promise<void>} draw
 */
export async function openPage(root, draw) {
  try {
    const [user, description] = await Promise.all([
      currentUser(),
      fetch(setup.description_url).then((reply) => reply.json()),
    ]);
    if (!user) {
      fill(root, el("p", {}, gettext("Sign in to see your work.")), await lockedNotice(null), signInLink());
      onUserChange(() => location.reload());
      return;
    }
    // The installed app starts at the surveyor's home, which the phone opens without asking the server.
    if (ownHome === HOME_URL && isVolunteer()) return location.replace(INSPECTIONS_URL);
    const api = new Api(setup.csrf_cookie, user.uid);
    const outbox = new Outbox(user.uid, api);
    onUserChange(async () => {
      if ((await currentUser())?.uid === user.uid) return;
      outbox.stop();
      root.remove();
      location.replace(ownHome);
    });
    const stranded = [...(await recoverRescued(user.uid)), ...(await recoverRescued(asInspector(user.uid)))];
    const records = async (owner = user.uid) => {
      const kept = await loadRecords(owner);
      const newer = stranded.filter(({ id, stamp }) => kept.find((record) => record.id === id)?.stamp === stamp);
      return [...kept.filter(({ id }) => !newer.some((record) => record.id === id)), ...newer];
    };
    outbox.start();
    await draw({ user, api, outbox, description, records });
  } catch (failure) {
    console.error(failure);
    if (needsSignIn(failure.kind)) {
      fill(
        root,
        el(
          "p",
          { class: "alert alert-warning", role: "alert" },
          gettext("This is not on the phone, and your sign-in has ended."),
        ),
        signInLink(),
      );
      return;
    }
    const text =
      failure.kind === "missing"
        ? gettext("This is not on the phone or not open to you. A draft leaves the phone once it is sent or discarded.")
        : gettext("The form could not be loaded. Check your connection.");
    fill(
      root,
      el("p", { class: "alert alert-danger", role: "alert" }, text),
      el(
        "div",
        { class: "buttons" },
        button(gettext("Try again"), () => location.reload()),
        linkButton(ownHome, gettext("My work")),
      ),
    );
  }
}
