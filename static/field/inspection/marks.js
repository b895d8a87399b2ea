// A notice as the phone's pages show it.

import { when } from "../date.js";
import { el } from "../dom.js";

/** @param {Notice} notice */
export function noticeMark(notice) {
  const words = {
    green: gettext("Green: usable"),
    yellow: gettext("Yellow: restricted"),
    red: gettext("Red: do not use"),
  };
  return el("span", { class: `notice-mark notice-${notice}` }, words[notice]);
}

/** @param {Standing} standing */
export function standingNotice({ notice, disputed, inspected_at, restrictions }) {
  return (
    (notice || disputed) &&
    el(
      "div",
      { class: "standing" },
      notice &&
        el(
          "p",
          {},
          gettext("Present notice"),
          " ",
          noticeMark(notice),
          " ",
          inspected_at && el("span", { class: "text-nowrap" }, when(inspected_at)),
        ),
      restrictions && el("p", { class: "remark help" }, restrictions),
      disputed && el("p", { class: "help" }, gettext("An inspection awaits an officer's decision.")),
    )
  );
}
