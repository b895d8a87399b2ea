// Ground-storey columns and walls, counted row by row or typed as sums.

import { memberSums } from "./content.js";
import { checkbox, fieldAttributes, fold, options, typedField } from "./controls.js";
import { button, drawing, el, fill, format } from "./dom.js";
import { errorSlot } from "./errors.js";
import { rounded } from "./numbers.js";

const AREA_DECIMALS = 4;

/** @param {Store} store @param {Fact[]} sumFacts */
export function memberFields(store, sumFacts) {
  const hint = (name, text) => el("div", { class: "pictured mb-2" }, drawing(name), el("p", { class: "help" }, text));
  return [
    el(
      "div",
      fieldAttributes("members", gettext("Columns and walls")),
      errorSlot("members"),
      el("h3", {}, gettext("Columns")),
      hint(
        "members",
        gettext("Count the ground storey's columns, one row for each size. Short columns get a row of their own."),
      ),
      rows(store, "columns", {
        title: gettext("Columns, row %(row)s"),
        add: gettext("Add columns"),
        blank: { count: "", width_cm: "", depth_cm: "", short: false },
        controls: columnControls,
      }),
      el("h3", {}, gettext("Walls")),
      hint(
        "directions",
        gettext(
          "Take the long side of the building as X; Y runs across it. Count only walls that reach the beam or floor above.",
        ),
      ),
      rows(store, "walls", {
        title: gettext("Walls, row %(row)s"),
        add: gettext("Add walls"),
        blank: { direction: "", material: "", count: "1", length_m: "", thickness_cm: "", openings: false },
        controls: wallControls,
      }),
    ),
    liveSums(store, sumFacts),
    fold(
      gettext("Type the sums instead"),
      el("p", { class: "help" }, gettext("A sum that comes from your rows cannot be typed over.")),
      el(
        "div",
        { class: "field-grid" },
        sumFacts.map((fact) => sumField(store, fact)),
      ),
    ),
  ];
}

function columnControls({ size, tick }) {
  return [
    el(
      "div",
      { class: "sizes" },
      size("count", gettext("How many")),
      size("width_cm", gettext("Width (cm)")),
      size("depth_cm", gettext("Depth (cm)")),
    ),
    tick("short", gettext("These are short columns")),
  ];
}

function wallControls({ size, tick, list }) {
  const materials = [
    { value: "infill", label: gettext("Brick or block") },
    { value: "rc", label: gettext("Reinforced concrete") },
  ];
  return [
    el(
      "div",
      { class: "sizes" },
      list("direction", gettext("Direction"), [
        { value: "x", label: "X" },
        { value: "y", label: "Y" },
      ]),
      list("material", gettext("Material"), materials),
      size("count", gettext("How many")),
      size("length_m", gettext("Length (m)")),
      size("thickness_cm", gettext("Thickness (cm)")),
    ),
    tick("openings", gettext("With a door or window")),
  ];
}

function rowControls(store, row) {
  const write = (name, value) => store.edit(() => (row[name] = value));
  const oninput = ({ target }) => write(target.name, target.value);
  return {
    size: (name, label) =>
      el(
        "label",
        {},
        label,
        el("input", { name, class: "form-control", inputmode: "decimal", value: row[name], oninput }),
      ),
    tick: (name, label) => checkbox(label, row[name], (checked) => write(name, checked), { name }),
    list(name, label, choices) {
      const list = el("select", { name, class: "form-select", oninput }, options(choices, "–"));
      list.value = row[name];
      return el("label", { class: name }, label, list);
    },
  };
}

function rows(store, kind, { title, add, blank, controls }) {
  const list = el("div", { class: "cards", id: `member-${kind}` });
  const change = (action) => {
    store.edit((draft) => action(draft.members[kind]));
    draw();
  };
  const adder = button(
    add,
    () => {
      change((all) => all.push({ ...blank }));
      list.querySelector(".item:last-child :is(input, select)").focus();
    },
    { id: `add-${kind}` },
  );

  function draw() {
    fill(
      list,
      store.draft.members[kind].map((row, index) => {
        const name = format(title, { row: index + 1 });
        const remove = button(
          gettext("Remove"),
          () => {
            change((all) => all.splice(index, 1));
            adder.focus();
          },
          { class: "btn btn-outline-danger" },
        );
        return el(
          "div",
          { class: "item", role: "group", "aria-label": name },
          el("div", { class: "item-head" }, el("span", { class: "fw-bold me-auto" }, name), remove),
          controls(rowControls(store, row)),
        );
      }),
    );
  }
  draw();
  return [list, el("div", { class: "buttons my-2" }, adder)];
}

function liveSums(store, facts) {
  const body = el("tbody");
  const table = el(
    "table",
    { id: "member-sums", class: "table table-sm caption-top" },
    el("caption", { class: "fw-bold" }, gettext("Sums of your rows")),
    body,
  );
  store.watch((draft) => {
    const sums = memberSums(draft.members);
    const found = facts.filter((fact) => sums[fact.key]);
    table.hidden = !found.length;
    fill(
      body,
      found.map((fact) =>
        el(
          "tr",
          {},
          el("th", { scope: "row", class: "fw-normal" }, fact.label),
          el("td", { class: "number" }, `${rounded(sums[fact.key], AREA_DECIMALS)} ${fact.unit}`),
        ),
      ),
    );
  });
  return table;
}

function sumField(store, fact) {
  const counted = (draft) => memberSums(draft.members)[fact.key];
  const read = (draft) =>
    counted(draft) === undefined ? draft.answers[fact.key] : rounded(counted(draft), AREA_DECIMALS);
  const field = typedField(store, fact, { read });
  store.watch((draft) => (field.querySelector("input").readOnly = counted(draft) !== undefined));
  return field;
}
