// The home screen's cards and map points for work that comes from the server.

import { el } from "./dom.js";
import { pointOf } from "./draft.js";
import { card } from "./outbox_cards.js";
import { FORM_URL, linkButton } from "./outbox_page.js";

const startUrl = ({ building, campus }) => (building ? `${FORM_URL}?building=${building.uid}` : `${FORM_URL}?campus=${campus.uid}`);
const action = (href, text) => el("div", { class: "buttons" }, linkButton(href, text));

export function assignmentCard(assignment) {
  const { name, note, building } = assignment;
  return card(name, {},
    note && el("p", { class: "remark" }, note),
    action(startUrl(assignment), building ? gettext("Survey this building") : gettext("Add a building here")));
}

export function returnedCard({ uid, facts, reference, comment }) {
  return card(facts.name ?? reference, {},
    el("p", { class: "notice remark" }, el("b", {}, gettext("The officer's comment")), ": ", comment),
    action(`${FORM_URL}?survey=${uid}`, gettext("Put it right")));
}

export const sentCard = ({ name, url }) => el("li", {}, el("a", { href: url }, name));

export function mapPoints(records, assignments, own) {
  const unsent = records.map(({ id, draft }) => ({ ...pointOf(draft), kind: "unsent", href: `${FORM_URL}?draft=${id}` }));
  const sent = own.filter(({ building }) => !unsent.some((point) => point.building === building));
  return [
    ...assignments.map((assignment) => ({ ...assignment, kind: "assigned", href: startUrl(assignment) })),
    ...sent.map((point) => ({ ...point, kind: "own", href: `/buildings/${point.building}/` })),
    ...unsent,
  ]
    .filter(({ latitude, longitude }) => latitude != null && longitude != null)
    .map(({ name, latitude, longitude, kind, href, province }) => ({ name, latitude, longitude, kind, href, province }));
}
