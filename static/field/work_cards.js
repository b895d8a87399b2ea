// The home screen's cards and map points for work that comes from the server.

import { day } from "./date.js";
import { button, el, format, setText } from "./dom.js";
import { nameOf, pointOf } from "./draft.js";
import { card } from "./home_parts.js";
import { commentNotice } from "./outbox_cards.js";
import { FORM_URL, linkButton } from "./outbox_page.js";
import { damageNotice } from "./outcome.js";
import { outcomeNames } from "./visit.js";

const startUrl = ({ building, campus }) =>
  building ? `${FORM_URL}?building=${building.uid}` : `${FORM_URL}?campus=${campus.uid}`;
const action = (href, text, ...more) => el("div", { class: "buttons" }, linkButton(href, text), more);

const visitText = ({ outcome, surveyed_on }) => `${outcomeNames()[outcome]}, ${day(surveyed_on)}`;

/**
 * What the server knows, and what this phone has done since it last heard.
 * @param {AssignedCampus} campus @param {Receipt[]} sent @param {DeviceRecord[]} queued @returns {Visit[]}
 */
export function campusVisits({ uid, visits = [] }, sent, queued) {
  const drafts = queued.map(({ draft }) => ({ ...draft, name: nameOf(draft) }));
  const own = [...sent.filter(({ survey }) => !visits.some((visit) => visit.survey === survey)), ...drafts];
  const all = [...visits, ...own.filter(({ campus }) => campus === uid)];
  return [
    ...new Map(
      all.map(({ survey, name, outcome, surveyed_on }) => [survey, { survey, name, outcome, surveyed_on }]),
    ).values(),
  ];
}

function buildingNotes({ survey }, description) {
  if (!survey) return null;
  const { source, outcome, facts } = survey;
  return [
    source === "field" && outcome !== "surveyed" && el("p", { class: "help" }, visitText(survey)),
    facts.damage_state && facts.damage_state !== "none" && damageNotice(facts, description),
  ];
}

/**
 * @param {Assignment & {visits?: Visit[]}} assignment @param {Description} description
 * @param {(assignment: Assignment) => Promise<void>} finishCampus
 */
export function assignmentCard(assignment, description, finishCampus) {
  const { name, note, building, visits = [] } = assignment;
  const remark = note && el("p", { class: "remark" }, note);
  if (building) {
    return card(
      name,
      {},
      remark,
      buildingNotes(building, description),
      action(startUrl(assignment), gettext("Survey this building")),
    );
  }
  const visited =
    visits.length > 0 &&
    el(
      "ul",
      { class: "campus-visits" },
      visits.map((visit) => el("li", {}, `${visit.name}: ${visitText(visit)}`)),
    );
  const failed = el("div", { class: "field-error", role: "alert" });
  const finish = button(gettext("No more buildings here"), () => {
    if (!confirm(format(gettext("Take “%(name)s” off your list? Its surveys are not affected."), { name }))) return;
    finishCampus(assignment).catch(() =>
      setText(failed, gettext("This needs a signal and a sign-in. Try again later.")),
    );
  });
  return card(name, {}, remark, visited, action(startUrl(assignment), gettext("Add a building here"), finish), failed);
}

/** @param {Survey} survey */
export function returnedCard({ uid, facts, reference, comment }) {
  return card(
    facts.name ?? reference,
    {},
    commentNotice(comment),
    action(`${FORM_URL}?survey=${uid}`, gettext("Put it right")),
  );
}

/** @param {Receipt & {state?: string}} receipt */
export function sentCard({ name, url, state }) {
  const states = {
    submitted: gettext("Awaiting review"),
    approved: gettext("Approved"),
    returned: gettext("Sent back"),
  };
  return el("li", {}, el("a", { href: url }, name), el("span", { class: "help" }, state && states[state]));
}

/** @param {DeviceRecord[]} records @param {Assignment[]} assignments @param {Pack["own"]} own @returns {MapPoint[]} */
export function mapPoints(records, assignments, own) {
  const unsent = records.map(({ id, draft }) => ({
    ...pointOf(draft),
    kind: "unsent",
    href: `${FORM_URL}?draft=${id}`,
  }));
  const sent = own.filter(({ building }) => !unsent.some((point) => point.building === building));
  return [
    ...assignments.map((assignment) => ({ ...assignment, kind: "assigned", href: startUrl(assignment) })),
    ...sent.map((point) => ({ ...point, kind: "own", href: `/buildings/${point.building}/?survey=${point.survey}` })),
    ...unsent,
  ]
    .filter(({ latitude, longitude }) => latitude != null && longitude != null)
    .map(({ name, latitude, longitude, kind, href, province }) => ({
      name,
      latitude,
      longitude,
      kind,
      href,
      province,
    }));
}
