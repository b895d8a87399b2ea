// Dates in the page's language. The browser's own picker and formats follow the phone's instead.

import { fieldAttributes, fold } from "./controls.js";
import { el, setText } from "./dom.js";
import { errorSlot } from "./errors.js";
import { isoDate, isRealDate, localYear } from "./numbers.js";

const YEARS_BACK = 15;
const LOCALE = document.documentElement.lang === "th" ? "th-TH" : "en-GB";

/** @param {number | string} time */
export const when = (time) => new Date(time).toLocaleString(LOCALE, { dateStyle: "medium", timeStyle: "short" });
/** @param {string} iso */
export const day = (iso) => new Date(`${iso}T12:00`).toLocaleDateString(LOCALE, { dateStyle: "medium" });

/** An ISO date as a surveyor would type it, such as 5/5/2557. @param {string} iso @param {string} language */
export function typedDate(iso, language) {
  const [year, month, date] = iso.split("-").map(Number);
  return `${date}/${month}/${localYear(year, language)}`;
}

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** @param {Store} store @param {string} language */
export function dateField(store, language) {
  const [year, month, date] = store.draft.surveyed_on.split("-").map(Number);
  const thisYear = new Date().getFullYear();
  const monthNames = new Intl.DateTimeFormat(language, { month: "long" });
  const onchange = () => store.edit((draft) => (draft.surveyed_on = isoDate(years.value, months.value, days.value)));
  const list = (name, label, values, chosen, text) =>
    el(
      "select",
      { name, class: "form-select", "aria-label": label, "aria-describedby": "error-surveyed_on", onchange },
      values.map((value) => el("option", { value, selected: value === chosen }, String(text(value)))),
    );

  const days = list("day", gettext("Day"), range(1, 31), date, String);
  const months = list("month", gettext("Month"), range(1, 12), month, (n) =>
    monthNames.format(new Date(2000, n - 1, 15)),
  );
  const offered = range(Math.min(year, thisYear - YEARS_BACK), Math.max(year, thisYear)).reverse();
  const years = list("year", gettext("Year"), offered, year, (n) => localYear(n, language));
  const label = gettext("Date of the survey");
  const field = el(
    "fieldset",
    fieldAttributes("surveyed_on", label),
    el("legend", { class: "visually-hidden" }, label),
    el("div", { class: "date" }, days, months, years),
    errorSlot("surveyed_on"),
  );
  const section = fold(label, field);
  store.watch(({ surveyed_on }) =>
    setText(section.firstChild, `${label}: ${isRealDate(surveyed_on) ? day(surveyed_on) : "?"}`),
  );
  return section;
}
