// The form's ratings, and the notice that follows from them.

import { checkbox, chip, fieldAttributes, radio, typedField } from "../controls.js";
import { el, fill } from "../dom.js";
import { errorSlot, markField } from "../errors.js";
import { PhotoIntake } from "../photo_intake.js";
import { photoList } from "../photos.js";
import { textFact } from "./building.js";
import { noticeMark } from "./marks.js";
import { chosenNotice, isMilder, NOTICES, proposedNotice } from "./rules.js";

const THAI = document.documentElement.lang === "th";

/** @param {string} key @param {string} label @param {Content} chips @param {Content} [more] */
function choiceField(key, label, chips, more) {
  const title = el("b", { id: `label-${key}` }, label);
  const group = { role: "radiogroup", "aria-labelledby": title.id, "aria-describedby": `error-${key}` };
  return el(
    "div",
    { ...fieldAttributes(key, label, "choice"), onchange: () => markField(key, []) },
    title,
    el("div", { class: "answers", ...group }, chips),
    more,
    errorSlot(key),
  );
}

/** @param {Store} store @param {InspectionWords} words */
export function ratingFields(store, { dangers, ratings }) {
  const ask = (key, label, choices) =>
    choiceField(
      key,
      label,
      choices.map(({ value, label: text }) => chip(radio(store, key, value), text)),
    );
  return [
    dangers.map(({ value, label }) => ask(value, label, ratings)),
    ask("went_inside", gettext("Did you go inside?"), [
      { value: true, label: gettext("Yes") },
      { value: false, label: gettext("No") },
    ]),
    el(
      "div",
      fieldAttributes("photos", gettext("Photos")),
      photoList(store, new PhotoIntake(store)),
      errorSlot("photos"),
    ),
  ];
}

/** @param {Store} store @param {InspectionDraft} draft @param {InspectionWords} words */
export function noticeFields(store, draft, words) {
  const { answers } = draft;
  // A tap on the proposal makes it the inspector's own, which later ratings then leave alone.
  const inputs = NOTICES.map((value) =>
    el("input", { type: "radio", name: "notice", value, onclick: () => store.answer("notice", value) }),
  );
  const chips = NOTICES.map((value, at) => chip(inputs[at], words.notices[value].colour[THAI ? 0 : 1]));
  for (const [at, each] of chips.entries()) each.classList.add(`notice-${NOTICES[at]}`);
  const proposal = el("p", { id: "proposal", class: "help", role: "status" });

  const reason = typedField(store, textFact("reason", gettext("Why is a milder notice right?")), { lines: true });
  const restrictions = typedField(store, textFact("restrictions", gettext("Restrictions")), { lines: true });
  const common = el(
    "div",
    { id: "common-restrictions", class: "ticks" },
    words.restrictions.map(([thai, english]) => {
      const line = `${thai} / ${english}`;
      return checkbox(THAI ? thai : english, draft.restrictions.includes(line), (ticked) => {
        store.edit(
          () =>
            (draft.restrictions = [...draft.restrictions.filter((each) => each !== line), ...(ticked ? [line] : [])]),
        );
        markField("restrictions", []);
      });
    }),
  );
  restrictions.firstChild.after(common);
  restrictions.querySelector("textarea").placeholder = gettext("In your own words");
  const tick = (key, label) => checkbox(label, answers[key] === true, (on) => store.answer(key, on), { name: key });

  let proposed;
  store.watch(() => {
    const notice = chosenNotice(answers, words.dangers);
    if (proposed !== proposedNotice(answers, words.dangers)) {
      proposed = proposedNotice(answers, words.dangers);
      const rateFirst = gettext("Rate all six, and a notice is proposed.");
      fill(proposal, proposed ? [gettext("The ratings propose"), " ", noticeMark(proposed)] : rateFirst);
    }
    for (const input of inputs) input.checked = input.value === notice;
    reason.hidden = !notice || !isMilder(notice, proposed);
    restrictions.hidden = !notice || notice === "green";
    common.hidden = notice !== "yellow";
  });
  return [
    choiceField("notice", gettext("Notice to post"), chips, proposal),
    reason,
    restrictions,
    el(
      "div",
      { class: "ticks field" },
      tick("barricades", gettext("Barricades are needed")),
      tick("detailed_evaluation", gettext("A detailed evaluation is needed")),
    ),
    typedField(store, textFact("note", gettext("Note for the office")), { lines: true }),
    typedField(store, textFact("licence", gettext("Licence number"))),
  ];
}
