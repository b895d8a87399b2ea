// Opens the draft that the address asks for, draws the form, and hands the finished survey to the outbox.

import { Failure } from "./api.js";
import { readDraft } from "./content.js";
import { loadNote, loadRecord, onDeviceChange, removeRecord } from "./device.js";
import { el, fill, setText } from "./dom.js";
import { pointOf } from "./draft.js";
import { DraftKeeper } from "./draft_keeper.js";
import { goToField, markFields } from "./errors.js";
import { FORM_URL, HOME_URL, linkButton, openPage, setup } from "./outbox_page.js";
import { introduction, keepingState, notKeptNotice, progressText, refusalNotice } from "./outcome.js";
import { loadPack, refreshPack } from "./pack.js";
import { answerSendBack, freeze, isQueued, resultUrl, send } from "./sending.js";
import { rememberLast, startingRecord } from "./starting.js";
import { stepper, unansweredNotice } from "./steps.js";
import { surveySteps } from "./survey_steps.js";
import { aimAtWholeCampus } from "./visit.js";

const FIRST_PACK_WAIT_MS = 4000;
const SEND_WAIT_MS = 20_000;

const root = document.getElementById("survey");
const within = (ms, promise) => Promise.race([promise, new Promise((resolve) => setTimeout(resolve, ms, null))]);

/** @param {FieldPage} page @param {DeviceRecord} record */
async function drawForm(page, record) {
  const { description, api, outbox } = page;
  const keeper = await DraftKeeper.open(record);
  const { store } = keeper;
  const { draft } = store;

  const problem = el("div", {
    id: "send-problem",
    class: "alert alert-danger",
    role: "alert",
    tabindex: -1,
    hidden: true,
  });
  const progress = el("p", { id: "send-progress", class: "fw-bold", role: "status" });
  const steps = surveySteps(store, description, setup);
  const last = steps.at(-1);
  last.content = [unansweredNotice(store, steps), last.content, problem, progress];
  const fields = stepper(store, steps, {
    submitLabel: gettext("Send"),
    mayJumpToEnd: draft.origin === "correction" || Boolean(record.replaces || record.problem),
    check() {
      const copy = structuredClone(draft);
      aimAtWholeCampus(copy);
      return readDraft(copy, description).errors;
    },
  });
  const keeping = keepingState(keeper);
  keeper.onstate = () => {
    keeping.refresh();
    const address = `${FORM_URL}?draft=${record.id}`;
    if (draft.unsent && !location.href.endsWith(address)) history.replaceState(history.state, "", address);
  };

  function complain(notice, errors = {}) {
    fields.disabled = problem.hidden = false;
    setText(progress, "");
    markFields(errors);
    fill(problem, notice);
    problem.dispatchEvent(new Event("reveal", { bubbles: true }));
    problem.scrollIntoView({ behavior: "instant", block: "center" });
    problem.focus({ preventScroll: true });
  }
  const refuse = (errors) => complain(refusalNotice(errors), errors);

  async function finish() {
    // Locked, since an edit made from here on would be left behind.
    fields.disabled = problem.hidden = true;
    setText(progress, gettext("Sending…"));
    progress.scrollIntoView({ behavior: "instant", block: "center" });
    await store.settled();
    store.record(aimAtWholeCampus);
    const sentBack = setup.pack?.returned.find(({ uid }) => uid === draft.survey);
    if (sentBack) answerSendBack(draft, sentBack);
    const { content, errors } = readDraft(draft, description);
    if (Object.keys(errors).length) return refuse(errors);
    for (const photo of draft.photos.filter(({ removed, offered }) => removed && !offered)) store.forgetPhoto(photo);
    const finished = freeze(draft, content);
    try {
      await keeper.finish(finished);
    } catch {
      return sendUnkept(finished);
    }
    await rememberLast(record.user, draft);
    return sendFromOutbox();
  }

  async function sendFromOutbox() {
    const home = `${HOME_URL}?finished=${record.id}`;
    const reread = () => loadRecord(record.user, record.id).catch(() => null);
    progress.after(linkButton(home, gettext("Go on while it is sent"), "btn-outline-primary w-100 mb-2"));
    onDeviceChange(async () => {
      const now = await reread();
      if (isQueued(now)) setText(progress, `${gettext("Sending…")} ${progressText(now)}`);
    });
    await within(SEND_WAIT_MS, outbox.deliver(record).catch(console.warn));
    const left = await reread();
    if (left?.problem?.kind === "refused" && !left.finished)
      return (await drawForm(page, left)).refuse(left.problem.errors);
    const receipt = (await loadNote(record.user, "sent").catch(() => null))?.find(({ id }) => id === record.id);
    return location.replace(receipt?.url ?? home);
  }

  /** The phone cannot keep the finished survey, but with a signal it can still go straight from this page. */
  async function sendUnkept(finished) {
    try {
      await send({ draft, finished }, api, {
        keep: () => store.record(() => {}),
        photo: (uid) => store.blobs.get(uid),
      });
    } catch (failure) {
      return failure.kind === "refused" ? refuse(failure.errors) : complain(notKeptNotice());
    }
    record.finished = finished;
    await store.settled();
    await removeRecord(record).catch(console.warn);
    return location.replace(resultUrl(draft));
  }

  const onsubmit = (event) => {
    event.preventDefault();
    if (!fields.disabled) finish();
  };
  fill(
    root,
    keeping.alerts,
    introduction(record, description),
    el("form", { novalidate: true, autocomplete: "off", onsubmit }, fields),
    keeping.status,
  );
  keeper.onstate();
  addEventListener("beforeunload", (event) => {
    if (root.isConnected && !record.finished && (keeper.failed || store.busy)) event.preventDefault();
  });
  return { refuse };
}

await openPage(root, async (page) => {
  const { user, api } = page;
  const query = new URLSearchParams(location.search);
  const refreshed = refreshPack(user.uid, api);
  // Without storage a new survey can still be filled in and sent; the form then says that nothing is kept.
  const [keptPack, records] = await Promise.all([loadPack(user.uid), page.records().catch(() => [])]);
  setup.user = user.uid;
  setup.pack = keptPack ?? (await within(FIRST_PACK_WAIT_MS, refreshed));
  const usePack = (pack) => {
    setup.pack = pack ?? setup.pack;
    dispatchEvent(new Event("packchange"));
  };
  refreshed.then(usePack);
  addEventListener("online", () => refreshPack(user.uid, api).then(usePack));

  const record = await startingRecord(query, {
    ...page,
    records,
    refreshed,
    pack: setup.pack,
    language: setup.language,
  });
  if (!record) throw new Failure("missing");
  if (record.finished) return location.replace(`${HOME_URL}?finished=${record.id}`);
  setup.localPoints = records
    .map(({ draft }) => pointOf(draft))
    .filter(({ building, latitude }) => latitude !== null && building !== record.draft.building);

  const form = await drawForm(page, record);
  if (record.problem?.kind === "refused") {
    form.refuse(record.problem.errors);
    goToField(Object.keys(record.problem.errors)[0]);
  }
});
