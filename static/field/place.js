// Province and district from lists; the position from GPS, a pin or typed coordinates.

import { fold, labelled, options, select, typedField } from "./controls.js";
import { button, el, fill, format, setText } from "./dom.js";
import { isBlank } from "./draft.js";
import { markField } from "./errors.js";
import { metresBetween, nearbyWarning, readPoint } from "./nearby.js";
import { rounded } from "./numbers.js";

// Beyond these a fix may well belong to the building next door.
const POOR_ACCURACY_M = 30;
const STALE_AFTER_MS = 2 * 60_000;
const SAME_DISTRICT_M = 1000;
const GPS_OPTIONS = { enableHighAccuracy: true, maximumAge: 0, timeout: 30_000 };

export function placeFields(store, setup, provinces, provinceFact, districtFact) {
  const collator = new Intl.Collator(setup.language);
  const sorted = (places) => [...places].sort((a, b) => collator.compare(a.label, b.label));
  const province = select({ ...provinceFact, choices: sorted(provinces) }, (code) =>
    store.edit((draft) => Object.assign(draft.answers, { province: code, district: "" })),
  );
  const district = select(districtFact, (code) =>
    store.edit((draft) => {
      draft.answers.district = code;
      draft.district_from = null;
    }),
  );

  // The district sets the hazard. One copied from the last building is asked again when this one stands far from it.
  store.watch((draft) => {
    const here = readPoint(draft.answers);
    if (!here || !draft.district_from || metresBetween(here, draft.district_from) <= SAME_DISTRICT_M) return;
    store.edit(() => {
      draft.answers.district = "";
      draft.district_from = null;
    });
  });

  let listed = null;
  store.watch(({ answers }) => {
    province.value = answers.province ?? "";
    if (listed !== province.value) {
      listed = province.value;
      const districts = provinces.find(({ value }) => value === listed)?.districts;
      fill(district, districts ? options(sorted(districts)) : options([], gettext("Choose the province first")));
    }
    district.value = answers.district ?? "";
  });
  return el("div", { class: "columns" }, labelled(provinceFact, province), labelled(districtFact, district));
}

export function positionFields(store, setup, coordinateFacts) {
  const status = el("p", { id: "position-status", class: "my-2", role: "status" });
  const warning = el("p", { id: "position-warning", class: "notice", role: "status" });
  const mapArea = el("div", { hidden: true });
  const typed = fold(
    gettext("Type the coordinates"),
    el(
      "div",
      { class: "columns" },
      coordinateFacts.map((fact) => typedField(store, fact, { write: (text) => store.place({ [fact.key]: text }) })),
    ),
  );

  let shown;
  store.watch((draft) => {
    setText(status, positionText(draft, setup.language));
    if (shown === draft.position) return;
    shown = draft.position;
    setText(warning, fixWarning(shown));
    for (const { key } of coordinateFacts) markField(key, []);
  });

  function locate() {
    const before = store.draft.position;
    // A slow fix must not undo a pin placed while waiting for it.
    const unlessMoved = (action) => (result) => store.draft.position === before && action(result);
    const failed = () =>
      setText(
        warning,
        `${gettext("No GPS position. Allow location for this site and try again, or place a pin.")} ${fixWarning(before)}`.trim(),
      );
    if (!navigator.geolocation) return failed();
    setText(warning, gettext("Waiting for GPS…"));
    navigator.geolocation.getCurrentPosition(
      unlessMoved(({ coords, timestamp }) => {
        store.place(
          { latitude: rounded(coords.latitude, 6), longitude: rounded(coords.longitude, 6) },
          {
            accuracy_m: Math.ceil(coords.accuracy),
            taken_at: new Date(timestamp).toISOString(),
            // Judged on arrival and kept: a good fix does not go bad while the survey goes on.
            stale: Date.now() - timestamp > STALE_AFTER_MS,
          },
        );
      }),
      unlessMoved(failed),
      GPS_OPTIONS,
    );
  }

  const mapButton = button(
    gettext("Pin on a map"),
    async () => {
      mapButton.disabled = true;
      try {
        const { showPinMap } = await import("./pin_map.js");
        await showPinMap(mapArea, store, setup);
      } catch {
        mapButton.disabled = false;
        setText(warning, gettext("The map could not be loaded. Use GPS or type the coordinates."));
      }
    },
    { id: "open-map" },
  );

  return el(
    "fieldset",
    { class: "field", "data-field": "position", "data-label": gettext("Position") },
    el("legend", { class: "form-label" }, gettext("Position")),
    el("div", { class: "buttons" }, button(gettext("Use GPS"), locate, { id: "use-gps" }), mapButton),
    status,
    warning,
    nearbyWarning(store, setup),
    el("div", { id: "error-position", class: "field-error" }),
    mapArea,
    typed,
  );
}

function fixWarning({ accuracy_m, stale }) {
  return [
    accuracy_m > POOR_ACCURACY_M && gettext("The GPS fix is poor. Try again under open sky, or move the pin."),
    stale && gettext("The GPS fix is old and may be of another place. Try again, or move the pin."),
  ]
    .filter(Boolean)
    .join(" ");
}

function positionText({ answers: { latitude, longitude }, position }, language) {
  if (isBlank(latitude) || isBlank(longitude)) return gettext("No position yet.");
  const where = `${latitude}, ${longitude}`;
  if (position.method === "manual") return `${where} · ${gettext("placed by hand")}`;
  if (position.accuracy_m == null || !position.taken_at) return where;
  const time = new Date(position.taken_at).toLocaleString(language === "th" ? "th-TH" : "en-GB", {
    dateStyle: "medium",
    timeStyle: "short",
  });
  return `${where} · ${format(gettext("GPS, ±%(metres)s m, %(time)s"), { metres: position.accuracy_m, time })}`;
}
