// The surveyor's home screen. It is drawn from what the phone keeps, so it reads the same with no signal.

import { forgetCalls } from "./callers.js";
import { asInspector, loadNote, onDeviceChange } from "./device.js";
import { button, el, fill, format, setText } from "./dom.js";
import { nameOf } from "./draft.js";
import { hasTwin } from "./draft_keeper.js";
import { contactNotice, shelf, storageGuard, unsentSummary } from "./home_parts.js";
import { signOut } from "./identity.js";
import { keepDistricts } from "./locate.js";
import { draftCard, outboxCard } from "./outbox_cards.js";
import { saveOutboxFile } from "./outbox_file.js";
import { FORM_URL, HOME_URL, INSPECTIONS_URL, linkButton, lockedNotice, openPage, setup } from "./outbox_page.js";
import { loadContact, loadPack, needsSignIn, officersComment, refreshPack } from "./pack.js";
import { isQueued } from "./sending.js";
import { storageMeter } from "./storage_meter.js";
import { assignmentCard, campusVisits, mapPoints, returnedCard, sentCard } from "./work_cards.js";

const UPLOAD_URL = "/assignments/outbox/";

const root = document.getElementById("work");

function handOver() {
  if (
    !confirm(
      gettext("Sign out? Unsent work stays locked on this phone until you sign in here again, which needs a signal."),
    )
  )
    return;
  signOut();
  root.remove();
  // With a signal, this ends the session now.
  fetch(setup.sign_in_url, { keepalive: true }).catch(() => {});
  location.replace(HOME_URL);
}

await openPage(root, async ({ user, api, outbox, description, records: loadRecords }) => {
  const { trouble, attempt } = storageGuard();
  const loadInspections = () => loadRecords(asInspector(user.uid));
  const page = { description, outbox, attempt, pack: await loadPack(user.uid) };
  const justFinished = new URLSearchParams(location.search).get("finished");
  const summary = el("p", { id: "work-summary", class: "fw-bold", role: "status" });
  const contactArea = el("div", { id: "work-contact", role: "status" });
  const likeLast = linkButton(`${FORM_URL}?like=last`, "", "btn-outline-primary", { id: "like-last", hidden: true });
  const inspect = linkButton(INSPECTIONS_URL, gettext("Inspections after the earthquake"), "btn-primary btn-lg", {
    id: "to-inspections",
    hidden: true,
  });
  const sendNow = button(gettext("Send now"), () => outbox.sendNow(), { id: "send-now", hidden: true });
  const saveFile = button(
    gettext("Save the outbox to a file"),
    () =>
      attempt(async () => saveOutboxFile(user, [...(await loadRecords()), ...(await loadInspections())], description)),
    { id: "save-outbox" },
  );
  const shelves = {
    returned: shelf("returned", gettext("Sent back to you")),
    outbox: shelf("outbox", gettext("Outbox")),
    drafts: shelf("drafts", gettext("Drafts")),
    assignments: shelf("assignments", gettext("Assigned to you")),
    sent: shelf("sent", gettext("Sent lately")),
  };
  const mapArea = el("div", { id: "work-map" });
  const mapSection = el("section", { hidden: true }, el("h2", {}, gettext("Your buildings on the map")), mapArea);
  let mapped = "[]";

  async function drawMap(points) {
    if (mapped === JSON.stringify(points)) return;
    mapped = JSON.stringify(points);
    mapSection.hidden = !points.length;
    if (!points.length) return;
    try {
      await (await import("./points_map.js")).showPointsMap(mapArea, points, setup);
    } catch {
      fill(mapArea, el("p", { class: "help" }, gettext("The map could not be loaded.")));
    }
  }

  let turn = 0;
  async function redraw() {
    const mine = ++turn;
    const [records, inspections, sent = [], last, kept, contact] = await Promise.all([
      loadRecords(),
      loadInspections(),
      loadNote(user.uid, "sent"),
      loadNote(user.uid, "last"),
      loadPack(user.uid),
      loadContact(user.uid),
    ]);
    if (mine !== turn) return;
    page.pack = kept ?? page.pack;
    const { assignments = [], returned = [], own = [], tables } = page.pack ?? {};
    const newestFirst = records.sort(
      (a, b) =>
        Number(b.id === justFinished) - Number(a.id === justFinished) || Number(b.saved_at) - Number(a.saved_at),
    );
    const waiting = newestFirst.filter(isQueued);
    const drafts = newestFirst.filter(({ finished }) => !finished);
    const twinned = (record) => hasTwin(record, records);
    const keyOf = (record) =>
      [record.id, record.stamp, twinned(record), Boolean(tables), officersComment(record.draft, page.pack)].join();
    const begun = (key, uid) => records.some(({ draft }) => draft[key] === uid);
    const open = assignments
      .filter(({ building }) => !building || !begun("building", building.uid))
      .map((each) => (each.campus ? { ...each, visits: campusVisits(each.campus, sent, waiting) } : each));
    const answered = ({ uid, building }) =>
      begun("survey", uid) || waiting.some(({ draft }) => draft.building === building);

    if (contactArea.dataset.shown !== JSON.stringify(contact)) fill(contactArea, contactNotice(contact));
    contactArea.dataset.shown = JSON.stringify(contact);
    document.getElementById("offline-state").toggleAttribute("data-signed-out", needsSignIn(contact.problem));

    shelves.returned.show(
      returned.filter((survey) => !answered(survey)),
      returnedCard,
    );
    shelves.outbox.show(waiting, (record) => outboxCard(record, twinned(record), page), keyOf);
    shelves.drafts.show(drafts, (record) => draftCard(record, twinned(record), page), keyOf);
    shelves.assignments.show(open, (assignment) => assignmentCard(assignment, description, finishCampus));
    shelves.sent.show(
      sent.map((each) => ({ ...each, state: own.find(({ survey }) => survey === each.survey)?.state })),
      sentCard,
    );
    const unsent = [...records, ...inspections];
    setText(summary, unsentSummary(unsent));
    sendNow.hidden = !unsent.some(isQueued);
    saveFile.hidden = !unsent.length;
    inspect.hidden = !page.pack?.responding && !inspections.length;
    likeLast.hidden = !last;
    if (last) setText(likeLast, format(gettext("Start from the last building (%(name)s)"), { name: nameOf(last) }));
    drawMap(mapPoints(records, open, own));
  }

  async function fetchPack() {
    page.pack = (await refreshPack(user.uid, api)) ?? page.pack;
    await attempt(redraw);
    // The signal may be gone by the time that they open their inspections.
    if (page.pack?.responding) await (await import("./inspection/known.js")).refreshCards(user.uid, api);
    else if (page.pack?.responding === false) forgetCalls();
    await keepDistricts(user.uid, page.pack, setup);
  }

  async function finishCampus({ uid }) {
    await api.closeAssignment(uid);
    await fetchPack();
  }

  fill(
    root,
    contactArea,
    el(
      "div",
      { class: "work-user" },
      el("p", { id: "work-user", class: "help" }, format(gettext("Surveyor: %(name)s"), { name: user.name })),
      button(gettext("Sign out"), handOver, { id: "hand-over" }),
    ),
    trouble,
    el(
      "div",
      { class: "buttons mb-3" },
      inspect,
      linkButton(FORM_URL, gettext("New survey"), "btn-primary btn-lg", { id: "new-survey" }),
      likeLast,
    ),
    el("div", { class: "work-summary" }, summary, sendNow),
    [shelves.outbox, shelves.returned, shelves.drafts, shelves.assignments].map(({ node }) => node),
    mapSection,
    shelves.sent.node,
    el(
      "section",
      {},
      el("h2", {}, gettext("This phone")),
      await lockedNotice(user.uid),
      storageMeter(),
      el("div", { class: "buttons" }, saveFile, linkButton(UPLOAD_URL, gettext("Upload an outbox file"))),
    ),
  );

  onDeviceChange(() => attempt(redraw));
  outbox.onsent = fetchPack;
  addEventListener("online", fetchPack);
  document.addEventListener("visibilitychange", () => document.hidden || fetchPack());
  await attempt(redraw);
  fetchPack();
});
