// The inspector's cards: a building to go to, a draft, and a finished inspection.

import { when } from "../date.js";
import { changeRecord } from "../device.js";
import { button, el, format } from "../dom.js";
import { card, discardButton, holdUp } from "../home_parts.js";
import { readNumber } from "../numbers.js";
import { INSPECT_URL, linkButton, signInLink } from "../outbox_page.js";
import { progressText } from "../outcome.js";
import { needsSignIn } from "../pack.js";
import { photoIsSent } from "../sending.js";
import { noticeMark, standingNotice } from "./marks.js";

const CALLS_SHOWN = 2;

const buttons = (...children) => el("div", { class: "buttons" }, children);

/** The first number in what may be "081 234 5678 ต่อ 12" or a list. @param {string} text */
function dialled(text) {
  const plain = text.replace(/[๐-๙]/g, (digit) => String(readNumber(digit)));
  return plain.replace(/[\s().-]/g, "").match(/\+?\d{3,}/)?.[0];
}

/** @param {Call} call */
function callEntry({ complaint, caller_name, caller_phone, called_at }) {
  const number = dialled(caller_phone);
  return el(
    "div",
    { class: "call" },
    complaint && el("p", { class: "remark" }, complaint),
    el(
      "p",
      { class: "help" },
      [when(called_at), caller_name].filter(Boolean).join(" · "),
      " ",
      number ? el("a", { href: `tel:${number}` }, caller_phone) : caller_phone,
    ),
  );
}

/** A building with no name goes by its address. @param {string} name @param {string} address */
const addressAfter = (name, address) => (address.startsWith(name) ? address.slice(name.length).trim() : address);

/** Opens the phone's own map app where it can. Only the building's place is passed on. @param {Card} place */
function directions({ name, latitude, longitude, address }) {
  const words = address && `${name} ${addressAfter(name, address)}`.trim();
  const destination = latitude === null ? words : `${latitude},${longitude}`;
  const href = `https://www.google.com/maps/dir/?${new URLSearchParams({ api: "1", destination })}`;
  return destination && linkButton(href, gettext("Directions"), undefined, { target: "_blank", rel: "noreferrer" });
}

/** @param {Card & {begun: boolean}} item */
export function caseCard(item) {
  const { uid, name, address, collapse_reported, calls = [], standing, begun } = item;
  const [others, rest] = [calls.slice(CALLS_SHOWN), addressAfter(name, address)];
  return card(
    name,
    { "data-case": uid },
    collapse_reported && el("p", { class: "collapse-reported" }, gettext("Collapse reported")),
    rest && el("p", { class: "help" }, rest),
    standingNotice(standing),
    calls.slice(0, CALLS_SHOWN).map(callEntry),
    others.length > 0 &&
      el(
        "details",
        { class: "fold" },
        el("summary", {}, format(gettext("Other calls: %(count)s"), { count: others.length })),
        others.map(callEntry),
      ),
    buttons(
      linkButton(`${INSPECT_URL}?case=${uid}`, begun ? gettext("Continue") : gettext("Inspect"), "btn-primary"),
      directions(item),
    ),
  );
}

/** @param {any} record @param {CardContext["attempt"]} attempt */
export function draftCard(record, attempt) {
  const { id, draft, saved_at } = record;
  return card(
    draft.target?.name ?? (draft.answers.name?.trim() || gettext("Building with no name")),
    { "data-record": id },
    el("p", { class: "help" }, when(saved_at)),
    buttons(
      linkButton(`${INSPECT_URL}?draft=${id}`, gettext("Continue"), "btn-primary"),
      discardButton(record, attempt),
    ),
  );
}

/** How far it has got, and what holds it up. @param {OwnInspection} own */
export function sendingState({ record }) {
  if (!record) return el("p", { class: "help my-2" }, "✓ ", gettext("Sent"));
  const { kind, errors = {} } = record.problem ?? {};
  const reasons = [...new Set(Object.values(errors).flat())].join(" ");
  return [
    el("p", { class: "fw-bold my-2 progress-text" }, progressText(/** @type {QueuedRecord} */ (record))),
    kind === "refused"
      ? el(
          "p",
          { class: "notice" },
          gettext(
            "The server refused it. It stays on this phone: put it right, or save the outbox to a file for an officer.",
          ),
          " ",
          reasons,
        )
      : kind && el("p", { class: "notice" }, holdUp(kind)),
  ];
}

/** @param {DeviceRecord} record @param {Pick<CardContext, "attempt" | "outbox">} page */
function remedy({ user, id, finished }, { attempt, outbox }) {
  if (!finished.stored) return linkButton(`${INSPECT_URL}?correct=${id}`, gettext("Put it right"));
  async function leaveOut() {
    if (!confirm(gettext("Discard the photos that the server refused? This cannot be undone."))) return;
    await changeRecord(user, id, ({ draft }) => (draft.photos = draft.photos.filter(photoIsSent)));
    outbox.sendNow();
  }
  return button(gettext("Leave out those photos"), () => attempt(leaveOut));
}

/**
 * @param {OwnInspection & {stands: boolean, standing: Standing, mayRepeat: boolean}} own
 * @param {Pick<CardContext, "attempt" | "outbox">} page
 */
export function inspectionCard(own, page) {
  const { id, body, record, stands, standing, mayRepeat } = own;
  const kind = record?.problem?.kind;
  return card(
    body.building.name,
    { "data-record": id },
    el("p", {}, el(stands ? "span" : "s", {}, noticeMark(body.notice)), " ", when(body.inspected_at)),
    !stands && [
      el("p", { class: "fw-bold" }, gettext("This notice does not stand. Do not post it.")),
      standingNotice(standing),
    ],
    record && sendingState(own),
    buttons(
      needsSignIn(kind) && signInLink(),
      kind === "refused" && remedy(record, page),
      stands && linkButton(`${INSPECT_URL}?notice=${id}`, gettext("Show the notice")),
      mayRepeat && linkButton(`${INSPECT_URL}?again=${id}`, gettext("Inspect again")),
    ),
  );
}
