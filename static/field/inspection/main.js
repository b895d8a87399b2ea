// Opens the inspection that the address asks for: its form, or once it is finished its notice.

import { Failure } from "../api.js";
import { asInspector, loadNote, onDeviceChange, removeRecord, saveNote } from "../device.js";
import { el, fill } from "../dom.js";
import { newUid } from "../draft.js";
import { DraftKeeper, newRecord } from "../draft_keeper.js";
import { goToField, markFields } from "../errors.js";
import { INSPECT_URL, INSPECTIONS_URL, linkButton, openPage, setup } from "../outbox_page.js";
import { keepingState } from "../outcome.js";
import { loadPack } from "../pack.js";
import { send } from "../sending.js";
import { buildingFields } from "./building.js";
import { sendingState } from "./cards.js";
import { Known, refreshCards, targetOfCard, targetOfOwn } from "./known.js";
import { standingNotice } from "./marks.js";
import { noticeFields, ratingFields } from "./questions.js";
import { freezeInspection, readInspection } from "./rules.js";
import { printButton, showSheet } from "./sheet.js";

const root = document.getElementById("inspection");
const query = new URLSearchParams(location.search);
const { words } = setup;

/** @param {FieldPage} page @param {Known} known @returns {Promise<DeviceRecord | undefined>} */
async function startingRecord(page, known) {
  const owner = asInspector(page.user.uid);
  /** @type {any[]} */
  const records = await page.records(owner).catch(() => []);
  const drafts = records.filter(({ finished }) => !finished);
  if (query.has("draft")) return drafts.find(({ id }) => id === query.get("draft"));
  if (query.has("correct")) {
    const refused = records.find(({ id, finished }) => id === query.get("correct") && finished && !finished.stored);
    const begun = drafts.find(({ replaces }) => replaces && replaces.id === refused?.id);
    if (begun || !refused) return begun;
    return { ...newRecord(owner, refused.draft), replaces: { id: refused.id, at: refused.finished.at } };
  }

  const card = known.pack?.cards.find(({ uid }) => uid === query.get("case"));
  const earlier = known.own.find(({ id }) => id === query.get("again"));
  const target = card ? targetOfCard(card) : earlier ? targetOfOwn(earlier) : null;
  const begun = target && drafts.find(({ draft }) => draft.target?.uid === target.uid);
  if (begun) return begun;
  const response = known.responses.find(({ uid }) => uid === target?.response) ?? known.responses[0];
  if (!response || (!target && (query.has("case") || query.has("again")))) return undefined;
  if (target && target.response !== response.uid) target.case = null;
  const licence = (await loadNote(owner, "licence").catch(() => null)) ?? known.pack.user.licence;
  /** @type {InspectionDraft} */
  const draft = {
    kind: "inspection",
    response,
    target,
    building: newUid(),
    answers: { name: target?.name, licence },
    restrictions: [],
    position: {},
    photos: [],
    unsent: false,
  };
  return newRecord(owner, /** @type {any} */ (draft));
}

/** @param {FieldPage} page @param {Known} known @param {DeviceRecord} record */
async function drawForm(page, known, record) {
  const keeper = await DraftKeeper.open(record);
  const { store } = keeper;
  /** @type {InspectionDraft} */
  const draft = /** @type {any} */ (record.draft);
  const keeping = keepingState(keeper, INSPECTIONS_URL);
  keeper.onstate = () => {
    keeping.refresh();
    const address = `${INSPECT_URL}?draft=${record.id}`;
    if (draft.unsent && !record.finished && !location.href.endsWith(address)) history.replaceState(null, "", address);
  };
  const problem = el("p", { id: "send-problem", class: "alert alert-danger mt-3", role: "alert", hidden: true });
  const fields = el(
    "fieldset",
    { id: "questions", class: "card" },
    buildingFields(store, draft, page, known),
    ratingFields(store, words),
    noticeFields(store, draft, words),
    problem,
    el("button", { id: "finish", class: "btn btn-primary btn-lg w-100 mt-3" }, gettext("Finish and show the notice")),
  );

  /** Tries that the phone could not keep. Each may have reached the server. */
  const tries = [];
  function freeze(content) {
    const text = JSON.stringify(content);
    if (tries.at(-1)?.text === text) return tries.at(-1).finished;
    const shown = draft.target ? known.standingOf(draft.target).seen : [];
    const { authority } = known.responses.find(({ uid }) => uid === draft.response.uid) ?? draft.response;
    const seen = [...shown, ...tries.map(({ finished }) => finished.uid)];
    tries.push({ text, finished: freezeInspection(content, { seen, authority, inspector_name: page.user.name }) });
    return tries.at(-1).finished;
  }

  async function finish() {
    fields.disabled = problem.hidden = true;
    await store.settled();
    const { content, errors } = readInspection(draft, words);
    markFields(errors);
    if (Object.keys(errors).length) {
      fields.disabled = false;
      return goToField(Object.keys(errors)[0]);
    }
    for (const photo of draft.photos.filter(({ removed }) => removed)) store.forgetPhoto(photo);
    const finished = freeze(content);
    try {
      await keeper.finish(finished).catch(() => sendUnkept(finished));
    } catch {
      fields.disabled = problem.hidden = false;
      return fill(
        problem,
        gettext(
          "The phone could not keep it, and the server did not confirm it. Keep this page open, free some space or find a signal, then send again.",
        ),
      );
    }
    saveNote(record.user, "licence", content.licence).catch(console.warn);
    page.outbox.sendNow();
    history.replaceState(null, "", `${INSPECT_URL}?notice=${record.id}`);
    return drawNotice(page, { ...finished, id: record.id });
  }

  /** The phone is full, but with a signal it can go straight from this page. */
  async function sendUnkept(finished) {
    await send({ draft, finished }, page.api, { keep: () => {}, photo: (uid) => store.blobs.get(uid) });
    record.finished = finished;
    await removeRecord(record, { ...finished, id: record.id }).catch(console.warn);
  }

  const onsubmit = (event) => {
    event.preventDefault();
    if (!fields.disabled) finish();
  };
  // An inspection cannot be edited, so the keyboard's Go key must not finish it.
  const onkeydown = (event) => event.key === "Enter" && event.target.matches("input") && event.preventDefault();
  fill(
    root,
    keeping.alerts,
    el("form", { novalidate: true, autocomplete: "off", onsubmit, onkeydown }, fields),
    keeping.status,
  );
  keeper.onstate();
  addEventListener("beforeunload", (event) => {
    if (root.isConnected && !record.finished && (keeper.failed || store.busy)) event.preventDefault();
  });
}

/** @param {FieldPage} page @param {OwnInspection} inspection */
async function drawNotice(page, inspection) {
  const { id, body } = inspection;
  const [state, outdated] = [el("div", { id: "sending-state", role: "status" }), el("div", { role: "alert" })];
  const [print, sheet] = [printButton(), el("div")];
  const again = linkButton(`${INSPECT_URL}?again=${id}`, gettext("Inspect again"), undefined, { id: "inspect-again" });
  const home = linkButton(INSPECTIONS_URL, gettext("My inspections"), undefined, { id: "to-inspections" });

  let turn = 0;
  async function refresh() {
    const mine = ++turn;
    const known = await Known.load(page.user.uid);
    if (mine !== turn) return;
    // On a full phone it was sent from this page, and left no record.
    if (!known.own.some((each) => each.id === id)) known.own.push(inspection);
    const own = known.own.find((each) => each.id === id);
    const stands = known.stands(own);
    fill(state, sendingState(own));
    fill(
      outdated,
      !stands &&
        el(
          "div",
          { id: "outdated", class: "alert alert-warning" },
          el("b", {}, gettext("This notice does not stand. Do not post it.")),
          standingNotice(known.standingOf(targetOfOwn(own))),
        ),
    );
    print.hidden = !stands;
    sheet.classList.toggle("outdated", !stands);
    again.hidden = !known.responses.length;
  }
  await refresh();
  onDeviceChange(refresh);
  fill(
    root,
    el("div", { class: "d-print-none mb-3" }, outdated, el("div", { class: "buttons" }, print, home, again), state),
    sheet,
  );
  scrollTo({ top: 0, behavior: "instant" });
  await showSheet(sheet, { ...inspection, ...body }, words);
}

await openPage(root, async (page) => {
  const { user, api } = page;
  const refreshed = refreshCards(user.uid, api);
  let known = await Known.load(user.uid);
  if (!known.pack) known = await refreshed.then(() => Known.load(user.uid));
  const finished = known.own.find(({ id }) => id === (query.get("notice") ?? query.get("draft")));
  if (finished) return drawNotice(page, finished);
  const record = !query.has("notice") && (await startingRecord(page, known));
  if (!record) throw new Failure(known.pack ? "missing" : "offline");
  setup.pack = await loadPack(user.uid);
  return drawForm(page, known, record);
});
