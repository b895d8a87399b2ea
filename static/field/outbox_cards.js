// One card for each draft or finished survey on the phone: its result, how far it has got, and what holds it up.

import { asTyped, memberSums } from "./content.js";
import { day, when } from "./date.js";
import { changeRecord } from "./device.js";
import { button, el, format } from "./dom.js";
import { nameOf } from "./draft.js";
import { card, discardButton, holdUp } from "./home_parts.js";
import { scoreSummary } from "./live_score.js";
import { localYear } from "./numbers.js";
import { FORM_URL, linkButton, setup, signInLink } from "./outbox_page.js";
import { commentParts, progressText } from "./outcome.js";
import { needsSignIn, officersComment } from "./pack.js";
import { photoIsSent, settle } from "./sending.js";
import { outcomeNames } from "./visit.js";

const draftUrl = ({ id }) => `${FORM_URL}?draft=${id}`;
/** @param {string} comment */
export const commentNotice = (comment) => comment && el("p", { class: "notice remark" }, commentParts(comment));

const clashNotice = (twinned) =>
  twinned &&
  el(
    "p",
    { class: "notice clash" },
    gettext("This survey was changed in two tabs. Both versions are kept: finish the right one."),
  );

/** @param {DeviceRecord} record @param {boolean} twinned @param {CardContext} page */
export function draftCard(record, twinned, page) {
  const { draft, problem } = record;
  const refused = problem?.kind === "refused";
  const photos = draft.photos.filter(({ removed }) => !removed).length;
  return card(
    nameOf(draft),
    { "data-record": record.id },
    el(
      "p",
      { class: "help" },
      format(gettext("Kept %(time)s. Photos: %(photos)s."), { time: when(record.saved_at ?? Date.now()), photos }),
    ),
    record.replaces && el("p", {}, gettext("Changes to a survey that you finished. They count once you send them.")),
    commentNotice(officersComment(draft, page.pack)),
    clashNotice(twinned),
    refused &&
      el(
        "p",
        { class: "notice" },
        el("b", {}, gettext("Some answers need a change")),
        ": ",
        Object.values(problem.errors).flat().join(" "),
      ),
    el(
      "div",
      { class: "buttons" },
      linkButton(draftUrl(record), refused ? gettext("Put it right") : gettext("Continue"), "btn-primary"),
      discardButton(record, page.attempt),
    ),
  );
}

/** @param {QueuedRecord} record @param {boolean} twinned @param {CardContext} page */
export function outboxCard(record, twinned, page) {
  const { draft, problem } = record;
  const reopen = () => location.assign(`${FORM_URL}?survey=${draft.survey}`);
  return card(
    nameOf(draft),
    { "data-record": record.id },
    result(draft, page),
    el("p", { class: "fw-bold progress-text" }, progressText(record)),
    photoStates(draft, page.description),
    commentNotice(officersComment(draft, page.pack)),
    clashNotice(twinned),
    problem?.kind === "conflict"
      ? conflict(record, page)
      : problem && el("p", { class: "notice" }, holdUp(problem.kind)),
    el(
      "div",
      { class: "buttons" },
      needsSignIn(problem?.kind) && signInLink(),
      button(gettext("Change the answers"), reopen),
    ),
  );
}

/** A survey that today's tables cannot score must still be listed and sent. */
function result(draft, { description, pack }) {
  try {
    return scoreSummary(draft, description, pack);
  } catch (error) {
    console.error(error);
    return el("p", { class: "help" }, gettext("The result comes once the survey is sent."));
  }
}

function photoStates(draft, { photo_tags }) {
  const photos = draft.photos.filter(({ removed }) => !removed);
  return (
    photos.length > 0 &&
    el(
      "ul",
      { class: "photo-states" },
      photos.map((photo, index) => {
        const name =
          photo_tags.find(({ value }) => value === photo.tag)?.label ??
          format(gettext("Photo %(number)s"), { number: index + 1 });
        const sent = photoIsSent(photo);
        return el("li", { class: sent && "sent" }, `${name}: ${sent ? gettext("Sent") : gettext("Not sent yet")}`);
      }),
    )
  );
}

function conflict(record, { description, outbox, attempt }) {
  const { latest } = record.problem;
  const choose = (mineIsNewest) => () =>
    attempt(async () => {
      await changeRecord(
        record.user,
        record.id,
        (now) => now.problem?.kind === "conflict" && settle(now, mineIsNewest),
      );
      outbox.sendNow();
    });
  const rows = differences(record.finished.body, latest, description);
  const heads = [gettext("Question"), gettext("Yours"), gettext("On the server")];
  return el(
    "div",
    { class: "notice conflict" },
    el(
      "p",
      {},
      el("b", {}, gettext("This survey was changed elsewhere")),
      ". ",
      gettext("Both versions stay on record. Choose which one counts."),
    ),
    rows.length > 0 &&
      el(
        "table",
        { class: "table table-sm" },
        el(
          "thead",
          {},
          el(
            "tr",
            {},
            heads.map((head) => el("th", { scope: "col" }, head)),
          ),
        ),
        el(
          "tbody",
          {},
          rows.map(([label, ...cells]) =>
            el(
              "tr",
              {},
              el("th", { scope: "row" }, label),
              cells.map((cell) => el("td", {}, cell)),
            ),
          ),
        ),
      ),
    el(
      "div",
      { class: "buttons" },
      linkButton(`${latest.building_url}?survey=${latest.uid}`, gettext("See the other version")),
      button(gettext("Send mine as the newest"), choose(true), { "data-settle": "mine" }),
      button(gettext("Keep the other, and add my photos"), choose(false), { "data-settle": "other" }),
    ),
  );
}

function differences(mine, theirs, { facts, provinces }) {
  const places = { province: provinces, district: provinces.flatMap(({ districts }) => districts) };
  const shown = (fact, value) => {
    if (value == null) return gettext("Not known");
    if (typeof value === "boolean") return value ? gettext("Yes") : gettext("No");
    if (fact.key === "damage_date") return day(value);
    if (fact.kind === "year") return String(localYear(value, setup.language));
    const choices = places[fact.kind] ?? fact.choices ?? [];
    return (
      [value]
        .flat()
        .map((each) => choices.find((choice) => choice.value === each)?.label ?? each)
        .join(", ") || "–"
    );
  };
  // The server's facts hold the sums of its rows, so ours are compared with theirs added.
  const ours = { ...memberSums(asTyped(mine.members)), ...mine.facts };
  const round = (value) => (typeof value === "number" ? Number(value.toFixed(6)) : value);
  const outcomes = outcomeNames();
  return [
    [gettext("How did the visit go?"), outcomes[mine.outcome], outcomes[theirs.outcome]],
    [gettext("Date of the survey"), day(mine.surveyed_on), day(theirs.surveyed_on)],
    ...facts.map((fact) => [
      fact.label,
      shown(fact, round(ours[fact.key])),
      shown(fact, round(theirs.facts[fact.key])),
    ]),
  ].filter(([, a, b]) => a !== b);
}
