// FEMA level 2. Only the "I did level 2" box tells "nothing found" from "not looked at".

import { level2Fits, level2Ticked } from "./content.js";
import { checkbox, described, fieldAttributes } from "./controls.js";
import { el } from "./dom.js";
import { errorSlot } from "./errors.js";

/** @param {Store} store @param {Fact} fact */
export function level2Field(store, fact) {
  const titles = {
    vertical: gettext("Seen from the side"),
    plan: gettext("Seen from above"),
    other: gettext("Other findings"),
  };
  const done = checkbox(
    described({
      label: gettext("I did level 2"),
      help: gettext("With no item ticked, this says that you found nothing."),
    }),
    store.draft.level2.done,
    (checked) => store.edit((draft) => (draft.level2.done = checked)),
    { id: "level2-done" },
  );
  const items = el(
    "div",
    {},
    el("p", { class: "notice mt-2" }, gettext("Items that match your walk-around are ticked for you. Check each one.")),
    Object.entries(titles).map(([group, title]) => [
      el("h3", {}, title),
      el(
        "div",
        { class: "cards" },
        /** @type {Level2Item[]} */ (fact.choices)
          .filter((item) => item.group === group)
          .map((item) => itemBox(store, item)),
      ),
    ]),
  );
  store.watch((draft) => (items.hidden = !draft.level2.done));
  return el(
    "div",
    fieldAttributes(fact.key, fact.label),
    el("p", { class: "help" }, fact.help),
    done,
    errorSlot(fact.key),
    items,
  );
}

function itemBox(store, item) {
  const write = (checked) => store.edit((draft) => (draft.level2.picks[item.value] = checked));
  const box = checkbox(described(item), false, write, { name: "level2", value: item.value });
  store.watch((draft) => {
    box.hidden = !level2Fits(item, draft);
    box.querySelector("input").checked = level2Ticked(item, draft);
  });
  return box;
}
