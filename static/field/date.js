// The survey's date. The browser's own picker follows the phone's calendar, not the page's language.

import { fieldAttributes } from "./controls.js";
import { el } from "./dom.js";
import { errorSlot } from "./errors.js";
import { isoDate, localYear } from "./numbers.js";

const YEARS_BACK = 15;

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

export function dateField(store, language) {
  const [year, month, day] = store.draft.surveyed_on.split("-").map(Number);
  const thisYear = new Date().getFullYear();
  const monthNames = new Intl.DateTimeFormat(language, { month: "long" });
  const onchange = () => store.edit((draft) => (draft.surveyed_on = isoDate(years.value, months.value, days.value)));
  const list = (name, label, values, chosen, text) =>
    el(
      "select",
      { name, class: "form-select", "aria-label": label, "aria-describedby": "error-surveyed_on", onchange },
      values.map((value) => el("option", { value, selected: value === chosen }, String(text(value)))),
    );

  const days = list("day", gettext("Day"), range(1, 31), day, String);
  const months = list("month", gettext("Month"), range(1, 12), month, (n) =>
    monthNames.format(new Date(2000, n - 1, 15)),
  );
  const offered = range(Math.min(year, thisYear - YEARS_BACK), Math.max(year, thisYear)).reverse();
  const years = list("year", gettext("Year"), offered, year, (n) => localYear(n, language));
  const label = gettext("Date of the survey");
  return el(
    "fieldset",
    fieldAttributes("surveyed_on", label),
    el("legend", { class: "form-label" }, label),
    el("div", { class: "date" }, days, months, years),
    errorSlot("surveyed_on"),
  );
}
