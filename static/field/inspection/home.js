// The inspector's home screen. It is drawn from what the phone keeps, so it reads the same with no signal.

import { loadCalls } from "../callers.js";
import { asInspector, onDeviceChange } from "../device.js";
import { button, el, fill, setText } from "../dom.js";
import { contactNotice, shelf, storageGuard, unsentSummary } from "../home_parts.js";
import { isVolunteer } from "../identity.js";
import { saveOutboxFile } from "../outbox_file.js";
import { INSPECT_URL, linkButton, lockedNotice, openPage } from "../outbox_page.js";
import { loadContact, needsSignIn } from "../pack.js";
import { isQueued } from "../sending.js";
import { storageMeter } from "../storage_meter.js";
import { caseCard, draftCard, inspectionCard } from "./cards.js";
import { isRefused, Known, refreshCards, targetOfCard, targetOfOwn } from "./known.js";

const ASK_EVERY_MS = 60_000;
const VOLUNTEER_URL = "/volunteer/";

const root = document.getElementById("work");

/** Why there is no card, if there is none. @param {Known} known */
function noCards({ pack, responses, cards }) {
  if (!pack || cards.length) return null;
  if (responses.length) return gettext("No building is assigned to you now.");
  const why = isVolunteer() && el("a", { href: VOLUNTEER_URL }, gettext("See why"));
  return [gettext("No response is open to you. What you have finished is still sent."), " ", why];
}

await openPage(root, async ({ user, api, outbox, description, records: loadRecords }) => {
  const { trouble, attempt } = storageGuard();
  const loadUnsent = async () => [...(await loadRecords(asInspector(user.uid))), ...(await loadRecords())];
  const contactArea = el("div", { id: "work-contact", role: "status" });
  const responseNames = el("p", { id: "responses", class: "help" });
  const empty = el("p", { id: "no-cards", class: "mt-3" });
  const summary = el("p", { id: "work-summary", class: "fw-bold", role: "status" });
  const another = linkButton(INSPECT_URL, gettext("Inspect another building"), "btn-outline-primary w-100 mt-2", {
    id: "inspect-another",
    hidden: true,
  });
  const sendNow = button(gettext("Send now"), () => outbox.sendNow(), { id: "send-now", hidden: true });
  const saveFile = button(
    gettext("Save the outbox to a file"),
    () => attempt(async () => saveOutboxFile(user, await loadUnsent(), description)),
    { id: "save-outbox" },
  );
  const shelves = {
    refused: shelf("refused", gettext("Refused by the server")),
    drafts: shelf("drafts", gettext("Drafts")),
    cards: shelf("cards", gettext("Assigned to you")),
    outbox: shelf("outbox", gettext("Outbox")),
    sent: shelf("inspected", gettext("Sent lately")),
  };

  let turn = 0;
  async function redraw() {
    const mine = ++turn;
    const [known, unsent, contact] = await Promise.all([Known.load(user.uid), loadUnsent(), loadContact(user.uid)]);
    if (mine !== turn) return;
    const calls = loadCalls(user.uid);
    /** @type {any[]} */
    const drafts = unsent.filter((record) => record.user !== user.uid && !record.finished);
    const cards = known.cards.map((card) => ({
      ...card,
      calls: calls?.[card.uid],
      standing: known.standingOf(targetOfCard(card)),
      begun: drafts.some(({ draft }) => draft.target?.case === card.uid),
    }));
    const replaced = new Set(known.own.flatMap(({ body }) => body.seen));
    const own = [...known.own].reverse().map((each) => ({
      ...each,
      stands: known.stands(each),
      standing: known.standingOf(targetOfOwn(each)),
      mayRepeat: known.responses.length > 0 && !replaced.has(each.uid),
    }));
    const draw = (each) => inspectionCard(each, { attempt, outbox });

    const shown = JSON.stringify(contact.problem ? contact : null);
    if (contactArea.dataset.shown !== shown) fill(contactArea, contactNotice(contact));
    contactArea.dataset.shown = shown;
    document.getElementById("offline-state").toggleAttribute("data-signed-out", needsSignIn(contact.problem));
    shelves.refused.show(own.filter(isRefused), draw);
    shelves.drafts.show(drafts, (record) => draftCard(record, attempt));
    shelves.cards.show(cards, caseCard);
    shelves.outbox.show(
      own.filter((each) => each.record && !isRefused(each)),
      draw,
    );
    shelves.sent.show(
      own.filter(({ record, uid }) => !record && !replaced.has(uid)),
      draw,
    );
    setText(responseNames, known.responses.map(({ name }) => name).join(" · "));
    setText(summary, unsentSummary(unsent));
    fill(empty, noCards(known));
    another.hidden = !known.responses.length;
    sendNow.hidden = !unsent.some(isQueued);
    saveFile.hidden = !unsent.length;
  }

  const fetchCards = () => document.hidden || refreshCards(user.uid, api).then(() => attempt(redraw));
  fill(
    root,
    responseNames,
    contactArea,
    trouble,
    el("div", { class: "work-summary" }, summary, sendNow),
    another,
    empty,
    Object.values(shelves).map(({ node }) => node),
    el(
      "section",
      {},
      el("h2", {}, gettext("This phone")),
      await lockedNotice(user.uid),
      storageMeter(),
      el("div", { class: "buttons" }, saveFile),
    ),
  );

  onDeviceChange(() => attempt(redraw));
  outbox.onsent = fetchCards;
  addEventListener("online", fetchCards);
  document.addEventListener("visibilitychange", fetchCards);
  setInterval(fetchCards, ASK_EVERY_MS);
  await attempt(redraw);
  fetchCards();
});
