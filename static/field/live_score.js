// The FEMA and DPT scores of a draft: on the form as it is filled in, and on a saved survey's card.

import { readDraft } from "./content.js";
import { el, fill, setText } from "./dom.js";
import { linkToField } from "./errors.js";
import { canScoreWith, scoreFacts } from "./scoring/index.js";
import { wasSurveyed } from "./visit.js";

// Long enough that typing "12" is not announced as 1 and then 12.
const ANNOUNCE_AFTER_MS = 1000;
// The questions on the walk-around that settle each derived fact.
const SETTLED_BY = { vertical_irregularity: ["soft_storey", "short_columns"], plan_irregularity: ["torsion"] };

/** What there is to say about a draft, as plain data: `methods`, `detailed`, `unsafe`, and a `note` that may end in `fields`. */
function preview(draft, description, tables) {
  const only = (note, fields = []) => ({ methods: [], detailed: false, unsafe: false, note, fields });
  if (!wasSurveyed(draft)) return only(gettext("Not surveyed, so there is no score."));
  if (!canScoreWith(tables)) return only(gettext("No score on this device yet: open the form once with a signal."));

  const {
    content: { facts },
    errors,
  } = readDraft(draft, description);
  // An unreadable number must not pass for an unknown one.
  const unread = Object.keys(tables.inputs.numbers)
    .filter((key) => key in errors)
    .map((key) => [key, NaN]);
  const { fema, dpt, detailed, unsafe } = scoreFacts({ ...facts, ...Object.fromEntries(unread) }, tables);
  // The methods score the undamaged building, so their levels would mislead.
  if (unsafe) return { ...only(""), unsafe };
  const named = (keys) => keys.map((key) => ({ key, label: description.facts.find((fact) => fact.key === key).label }));
  if (fema.status === "unreadable") return only(gettext("No score until you check:"), named(fema.missing));
  if (fema.status === "incomplete") {
    const questions = fema.missing.flatMap((key) => SETTLED_BY[key]?.filter((each) => !(each in facts)) ?? key);
    return only(gettext("For a score, answer:"), named(questions));
  }
  const level2 = tables.fema.level2_recalled ? gettext("level 2, recalled values") : gettext("level 2");
  return {
    ...only(""),
    detailed,
    methods: [
      { ...fema, key: "fema", name: "FEMA", basis: fema.level2 === null ? gettext("level 1") : level2 },
      {
        ...dpt,
        key: "dpt",
        name: gettext("DPT"),
        basis: tables.dpt.unofficial ? gettext("unofficial table") : gettext("your organisation's table"),
      },
    ],
  };
}

/** Exact, so that no rounding carries a score over a cut-off. */
const shown = (score) => score.toFixed(2).replace(/0$/, "").replace("-", "−");

/** No risk level: that comes from the chance of collapse, which only the server works out. */
function methodLine({ key, name, basis, score, level }) {
  const standing =
    level === "low"
      ? el("span", {}, gettext("Meets the cut-off"))
      : el("b", { class: "score-detailed" }, gettext("Under the cut-off"));
  return el(
    "div",
    { class: "score-line", "data-method": key },
    el("span", { class: "score-name" }, el("b", {}, name), " ", el("small", {}, basis)),
    " ",
    score === null
      ? el("span", {}, gettext("Does not apply"))
      : [el("b", { class: "score-figure" }, shown(score)), " ", standing],
    " ",
  );
}

function draw({ methods, detailed, unsafe, note, fields }, field) {
  return [
    unsafe &&
      el(
        "p",
        { class: "score-needs" },
        el("span", { class: "level level-high" }, gettext("High risk")),
        " ",
        el("b", {}, gettext("Severely damaged or collapsed: keep people out.")),
      ),
    methods.map(methodLine),
    note &&
      el(
        "p",
        { class: "score-needs" },
        note,
        " ",
        fields.map((each, index) => [index > 0 && ", ", field(each)]),
      ),
    methods.length > 0 &&
      el(
        "p",
        { class: "score-foot" },
        detailed && el("b", { class: "score-detailed" }, gettext("Needs a detailed evaluation."), " "),
        el("small", {}, gettext("The risk level comes once the survey is sent.")),
      ),
  ];
}

export function scoreSummary(draft, description, pack) {
  return el(
    "div",
    { class: "score-summary" },
    draw(preview(draft, description, pack?.tables), ({ label }) => label),
  );
}

/** The scores on the form's last step. It follows the draft and `setup.pack`. */
export function liveScore(store, description, setup) {
  const body = el("div");
  const spoken = el("p", { class: "visually-hidden", role: "status" });
  const bar = el("section", { id: "live-score", "aria-label": gettext("Scores so far") }, body, spoken);
  let last, timer;
  let hadScore = false;

  function update(draft) {
    const now = preview(draft, description, setup.pack?.tables);
    if (last === JSON.stringify(now)) return;
    const first = last === undefined;
    last = JSON.stringify(now);
    fill(
      body,
      draw(now, ({ key, label }) => linkToField(key, label)),
    );
    // The list of open questions shrinks with every answer: it is read out only when a score is lost.
    const hasScore = now.methods.length > 0 || now.unsafe;
    if (!first && (hasScore || hadScore)) {
      clearTimeout(timer);
      timer = setTimeout(() => setText(spoken, body.textContent), ANNOUNCE_AFTER_MS);
    }
    hadScore = hasScore;
  }
  store.watch(update);
  addEventListener("packchange", () => update(store.draft));
  return bar;
}
