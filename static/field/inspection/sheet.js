// The printed notice: one A4 page in Thai and English. The phone and the office both draw it here.

import { button, el, fill } from "../dom.js";
import { qrModules } from "./qr.js";

const LARGEST_PT = 26;
const CROWDED_PT = 12;
const SMALLEST_PT = 6;
// Names are cut at this length, to leave room for the restrictions, which never are.
const LONGEST_NAME = 150;
const QUIET_MODULES = 4;
// An outline and a sign in a square of 100. The three differ without their colours.
const SYMBOLS = {
  green: ["M50 4a46 46 0 1 0 .01 0z", "M27 52l16 16 30-34"],
  yellow: ["M50 7L96 91H4z", "M50 38v24M50 77v1"],
  red: ["M31 4h38l27 27v38L69 96H31L4 69V31z", "M32 32l36 36M68 32L32 68"],
};

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return fill(node, children);
}

function qrCode(address) {
  const rows = qrModules(address);
  if (!rows) return null; // the address is printed too
  const squares = rows.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  const side = rows.length + 2 * QUIET_MODULES;
  const viewBox = [-QUIET_MODULES, -QUIET_MODULES, side, side].join(" ");
  return svg("svg", { viewBox, role: "img", "aria-label": address }, svg("path", { d: squares.join("") }));
}

const cut = (name) => ([...name].length > LONGEST_NAME ? `${[...name].slice(0, LONGEST_NAME).join("")}…` : name);

/** @param {Bilingual} text */
const both = ([thai, english]) => [el("span", { lang: "th" }, thai), " ", el("span", { lang: "en" }, english)];

/** @param {SheetData} data @param {InspectionWords} words */
function sheetOf(data, { notices, sheet: labels, time_zone }) {
  const { colour, heading, meaning } = notices[data.notice];
  const address = `${location.origin}/n/${data.code}/`;
  const time = (locale) =>
    new Date(data.inspected_at).toLocaleString(locale, { dateStyle: "long", timeStyle: "short", timeZone: time_zone });
  const entry = (key, ...value) => [el("dt", {}, both(labels[key])), el("dd", { class: `sheet-${key}` }, value)];
  const lines = data.restrictions.split(/\s*[\n\r]\s*/).filter(Boolean);
  const restrictions = lines.map((line) => el("li", {}, line));
  const remarks = [
    data.barricades && "barricades",
    data.detailed_evaluation && "detailed_evaluation",
    !data.went_inside && "outside",
  ];
  const paths = SYMBOLS[data.notice].map((d) => svg("path", { d }));
  return el(
    "article",
    { id: "sheet", class: `sheet notice-${data.notice}` },
    el(
      "header",
      {},
      svg("svg", { viewBox: "0 0 100 100", "aria-hidden": true }, paths),
      el(
        "div",
        {},
        el("p", { class: "sheet-colour" }, both(colour)),
        el("p", { class: "stacked" }, both(labels.title)),
      ),
    ),
    el("h1", { class: "stacked" }, both(heading)),
    el("p", { class: "sheet-meaning stacked" }, both(meaning)),
    el(
      "div",
      { class: "sheet-body" },
      el(
        "dl",
        {},
        entry("building", cut(data.building.name)),
        lines.length > 0 && entry("restrictions", el("ul", {}, restrictions)),
      ),
      remarks.map((key) => key && el("p", { class: "sheet-remark" }, both(labels[key]))),
      el(
        "footer",
        {},
        el(
          "dl",
          {},
          entry("inspected_at", el("span", { class: "stacked" }, both([time("th-TH"), time("en-GB")]))),
          entry(
            "inspector",
            cut(data.inspector_name),
            data.licence && el("small", { class: "d-block" }, both(labels.licence), `: ${data.licence}`),
          ),
          entry("authority", cut(data.authority)),
        ),
        el("div", { class: "sheet-code" }, qrCode(address), el("p", { class: "stacked" }, both(labels.scan))),
      ),
    ),
    el("p", { class: "sheet-caution stacked" }, both(labels.caution), el("span", {}, address)),
  );
}

export const printButton = () =>
  button(gettext("Print"), () => print(), { id: "print", class: "btn btn-primary btn-lg w-100" });

/**
 * It is laid out at its printed size, and only scaled to the screen, so what fits here fits on paper.
 * @param {HTMLElement} area @param {SheetData} data @param {InspectionWords} words
 */
export async function showSheet(area, data, words) {
  const sheet = sheetOf(data, words);
  area.classList.add("sheet-area");
  fill(area, sheet);
  /** @type {HTMLElement} */
  const body = sheet.querySelector(".sheet-body");
  function fit() {
    for (let size = LARGEST_PT; size >= SMALLEST_PT; size--) {
      body.style.fontSize = `${size}pt`;
      sheet.classList.toggle("crowded", size <= CROWDED_PT);
      if (body.scrollHeight <= body.clientHeight) return;
    }
  }
  new ResizeObserver(() => area.style.setProperty("--scale", String(area.clientWidth / sheet.offsetWidth))).observe(
    area,
  );
  addEventListener("beforeprint", fit);
  fit();
  await document.fonts.ready;
  fit();
  sheet.dataset.ready = "true";
}
