// The home screen's cards and map points for work that comes from the server.

import { button, el, format, setText } from "./dom.js";
import { pointOf } from "./draft.js";
import { card } from "./outbox_cards.js";
import { FORM_URL, linkButton } from "./outbox_page.js";

const startUrl = ({ building, campus }) => (building ? `${FORM_URL}?building=${building.uid}` : `${FORM_URL}?campus=${campus.uid}`);
const action = (href, text, ...more) => el("div", { class: "buttons" }, linkButton(href, text), more);

export function assignmentCard(assignment, finishCampus) {
  const { name, note, building } = assignment;
  const remark = note && el("p", { class: "remark" }, note);
  if (building) return card(name, {}, remark, action(startUrl(assignment), gettext("Survey this building")));
  const failed = el("div", { class: "field-error", role: "alert" });
  const finish = button(gettext("No more buildings here"), () => {
    if (!confirm(format(gettext("Take “%(name)s” off your list? Its surveys are not affected."), { name }))) return;
    finishCampus(assignment).catch(() => setText(failed, gettext("This needs a signal and a sign-in. Try again later.")));
  });
  return card(name, {}, remark, action(startUrl(assignment), gettext("Add a building here"), finish), failed);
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
