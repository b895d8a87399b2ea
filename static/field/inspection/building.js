// The form's first part: which building it is, and the notice that stands on it.

import { options, typedField } from "../controls.js";
import { button, el, fill, format } from "../dom.js";
import { isVolunteer } from "../identity.js";
import { metresBetween, readPoint } from "../nearby.js";
import { setup } from "../outbox_page.js";
import { positionFields } from "../place.js";
import { noticeMark, standingNotice } from "./marks.js";

const AROUND_M = 200;
const SAME_NAME_M = 1000; // every school has an อาคาร 1
const MOST_OFFERED = 6;
const ASK_AFTER_MS = 300;

/** @param {string} key @param {string} label @returns {Fact} */
export const textFact = (key, label) => ({ key, label, kind: "text", group: "", help: null, unit: null, choices: [] });

/**
 * Known buildings that match the name typed or stand near the position, so that none is recorded twice.
 * Until either is given, those assigned for a survey.
 * @param {Store} store @param {FieldPage} page @param {import("./known.js").Known} known
 * @param {(target: Target) => void} choose
 */
function offers(store, { api }, known, choose) {
  const area = el("div", { id: "known-buildings" });
  const surveyed = (setup.pack?.surveyed ?? []).map(([latitude, longitude, uid, name]) => ({
    uid,
    name,
    latitude,
    longitude,
  }));
  const kept = [...surveyed, ...known.targets.values()];
  let around = [];

  function show() {
    const { answers } = store.draft;
    const [here, typed] = [readPoint(answers), (answers.name ?? "").trim().toLowerCase()];
    const all = new Map([...kept, ...around].map((each) => [each.uid, { ...known.targets.get(each.uid), ...each }]));
    const assigned = (known.pack?.buildings ?? []).filter((each) => !known.ownOf(each).length);
    const found = (here || typed ? [...all.values()] : assigned)
      .map((target) => ({
        target,
        named: (Boolean(typed) || !here) && target.name.toLowerCase().includes(typed),
        metres: here && readPoint(target) ? metresBetween(here, target) : Number.MAX_VALUE,
      }))
      .filter(
        ({ named, metres }) => metres <= AROUND_M || (named && (metres <= SAME_NAME_M || metres === Number.MAX_VALUE)),
      )
      .sort((a, b) => Number(b.named) - Number(a.named) || a.metres - b.metres)
      .slice(0, MOST_OFFERED);
    const choices = found.map(({ target, metres }) => {
      const { notice } = known.standingOf(target);
      const away = format(gettext("%(name)s, %(metres)s m away"), { name: target.name, metres: Math.round(metres) });
      const label = el("span", {}, metres < Number.MAX_VALUE ? away : target.name, " ", notice && noticeMark(notice));
      return button(label, () => choose(target));
    });
    fill(area, choices.length > 0 && [el("p", { class: "form-label" }, gettext("Is it one of these?")), choices]);
  }

  let shown, asked, timer;
  store.watch(({ answers }) => {
    const [here, state] = [readPoint(answers), [answers.name, answers.latitude, answers.longitude].join()];
    if (state === shown) return;
    shown = state;
    show();
    if (!here || isVolunteer() || asked === JSON.stringify(here)) return;
    asked = JSON.stringify(here);
    clearTimeout(timer);
    timer = setTimeout(async () => {
      around = await api.around(here).catch(() => around);
      show();
    }, ASK_AFTER_MS);
  });
  return area;
}

/** Asked only when several are open. @param {Store} store @param {InspectionDraft} draft */
function responseField(store, draft, responses) {
  const all = [...responses.filter(({ uid }) => uid !== draft.response.uid), draft.response];
  const onchange = () => store.edit(() => (draft.response = all.find(({ uid }) => uid === list.value)));
  const choices = options(all.map(({ uid, name }) => ({ value: uid, label: name }))).slice(1);
  const list = el("select", { name: "response", class: "form-select", onchange }, choices);
  list.value = draft.response.uid;
  return all.length > 1 && el("label", { class: "field d-block form-label" }, gettext("Earthquake"), list);
}

/**
 * @param {Store} store @param {InspectionDraft} draft @param {FieldPage} page
 * @param {import("./known.js").Known} known
 */
export function buildingFields(store, draft, page, known) {
  const choose = (target) => {
    store.edit(() => {
      draft.target = target;
      draft.response = known.responses.find(({ uid }) => uid === target?.response) ?? draft.response;
    });
    title.focus();
  };
  const title = el("h1", { tabindex: -1 });
  const standing = el("div", { id: "standing" });
  const coordinates = page.description.facts.filter(({ key }) => ["latitude", "longitude"].includes(key));
  const { field, typed } = positionFields(store, setup, coordinates, null);
  const name = typedField(store, textFact("name", gettext("Building's name")));
  const position = el("div", {}, field, typed);
  const offered = offers(store, page, known, choose);
  const response = el("div");
  const change = button(gettext("Another building"), () => choose(null), { class: "btn btn-link px-0" });
  const opensOnOne = Boolean(draft.target?.case);

  let shown;
  store.watch(() => {
    const { target } = draft;
    if (shown === target) return;
    shown = target;
    fill(title, target?.name ?? gettext("Inspect a building"));
    fill(standing, target && standingNotice(known.standingOf(target)));
    fill(response, !target?.case && responseField(store, draft, known.responses));
    name.hidden = offered.hidden = Boolean(target);
    position.hidden = Boolean(target && readPoint(target));
    change.hidden = !target || opensOnOne;
  });
  return [title, standing, change, response, name, position, offered];
}
