// The position from GPS, a pin or typed coordinates; province and district from the position, or from lists.

import { fold, labelled, options, select, typedField } from "./controls.js";
import { when } from "./date.js";
import { button, el, fill, format, setText } from "./dom.js";
import { isBlank } from "./draft.js";
import { markField } from "./errors.js";
import { locate } from "./locate.js";
import { metresBetween, nearbyWarning, readPoint } from "./nearby.js";
import { rounded } from "./numbers.js";

// Beyond these a fix may well belong to the building next door.
const POOR_ACCURACY_M = 30;
const STALE_AFTER_MS = 2 * 60_000;
const SAME_DISTRICT_M = 1000;
const GPS_OPTIONS = { enableHighAccuracy: true, maximumAge: 0, timeout: 30_000 };

/**
 * @param {Store} store @param {Setup} setup @param {Province[]} provinces @param {Fact} provinceFact
 * @param {Fact} districtFact
 */
export function placeFields(store, setup, provinces, provinceFact, districtFact) {
  const collator = new Intl.Collator(setup.language);
  const sorted = (places) => [...places].sort((a, b) => collator.compare(a.label, b.label));
  const province = select({ ...provinceFact, choices: sorted(provinces) }, (code) =>
    store.edit((draft) => {
      Object.assign(draft.answers, { province: code, district: "" });
      draft.district_from = null;
    }),
  );
  const district = select(districtFact, (code) =>
    store.edit((draft) => {
      draft.answers.district = code;
      draft.district_from = null;
    }),
  );

  // The district sets the hazard. One that the surveyor did not choose is cleared when the position moves far away.
  store.watch((draft) => {
    const here = readPoint(draft.answers);
    if (!here || !draft.district_from || metresBetween(here, draft.district_from) <= SAME_DISTRICT_M) return;
    store.edit(() => {
      draft.answers.district = "";
      draft.district_from = null;
    });
  });

  let listed;
  store.watch(({ answers }) => {
    province.value = answers.province ?? "";
    if (listed !== province.value) {
      listed = province.value;
      const districts = provinces.find(({ value }) => value === listed)?.districts;
      fill(district, districts ? options(sorted(districts)) : options([], "–"));
    }
    district.value = answers.district ?? "";
  });
  return [
    el("div", { class: "pair" }, labelled(provinceFact, province), labelled({ ...districtFact, help: null }, district)),
    followPosition(store, setup, provinces),
  ];
}

/**
 * Fills in the district when the position changes. One that the surveyor chose is only questioned.
 * @param {Store} store @param {Setup} setup @param {Province[]} provinces
 */
function followPosition(store, setup, provinces) {
  const notice = el("div", { id: "district-notice", class: "notice", role: "status" });
  /** @type {{point: Point, district: string, nearEdge: boolean} | null} */
  let found = null;
  const accept = () =>
    store.edit((draft) => {
      Object.assign(draft.answers, { province: found.district.slice(0, 2), district: found.district });
      draft.district_from = found.point;
    });

  let shown;
  function show({ answers, district_from }) {
    const differs = found && found.district !== answers.district;
    const doubtful = found?.nearEdge && Boolean(district_from);
    const state = [found?.district, differs, doubtful].join();
    if (state === shown) return;
    shown = state;
    if (!differs) return fill(notice, doubtful && gettext("Near the district's border. Check the district."));
    const province = provinces.find(({ value }) => found.district.startsWith(value));
    const district = province.districts.find(({ value }) => value === found.district);
    const words = format(gettext("The position is in %(place)s."), { place: `${district.label}, ${province.label}` });
    const use = () => {
      accept();
      document.getElementById("fact-district").focus();
    };
    return fill(notice, el("p", { class: "mb-1" }, words), button(gettext("Use that district"), use));
  }

  let asked;
  async function lookUp(point, key, mayFill) {
    const place = await locate(point, setup, store.draft.position.accuracy_m ?? 0);
    if (key !== asked) return;
    found = place && { point, ...place };
    const { answers, district_from } = store.draft;
    if (found && mayFill && (isBlank(answers.district) || district_from)) accept();
    show(store.draft);
  }
  store.watch((draft) => {
    const point = readPoint(draft.answers);
    const key = JSON.stringify(point);
    if (key !== asked) {
      // Merely opening a survey changes nothing in it.
      const moved = asked !== undefined;
      asked = key;
      found = null;
      const lookup = point && lookUp(point, key, moved);
      if (lookup && moved) store.hold(lookup);
    }
    show(draft);
  });
  return notice;
}

/** @param {Store} store @param {Setup} setup @param {Fact[]} coordinateFacts @param {Content} neighbours */
export function positionFields(store, setup, coordinateFacts, neighbours = nearbyWarning(store, setup)) {
  const status = el("p", { id: "position-status", class: "help", role: "status" });
  const warning = el("p", { id: "position-warning", class: "notice", role: "status" });
  const mapArea = el("div", { hidden: true });
  const typed = fold(
    gettext("Type the coordinates"),
    el(
      "div",
      { class: "field-grid" },
      coordinateFacts.map((fact) => typedField(store, fact, { write: (text) => store.place({ [fact.key]: text }) })),
    ),
  );

  let shown;
  store.watch((draft) => {
    setText(status, positionText(draft));
    if (shown === draft.position) return;
    shown = draft.position;
    setText(warning, fixWarning(shown));
    for (const { key } of coordinateFacts) markField(key, []);
  });

  function useGps() {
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

  const field = el(
    "fieldset",
    { class: "field", "data-field": "position", "data-label": gettext("Position") },
    el("legend", { class: "form-label" }, gettext("Position")),
    el(
      "div",
      { class: "buttons" },
      button(gettext("Use GPS"), useGps, { id: "use-gps", "data-enter-stop": true }),
      mapButton,
    ),
    status,
    warning,
    neighbours,
    el("div", { id: "error-position", class: "field-error" }),
    mapArea,
  );
  return { field, typed };
}

/** @param {PositionSource} source */
function fixWarning({ accuracy_m, stale }) {
  return [
    (accuracy_m ?? 0) > POOR_ACCURACY_M && gettext("The GPS fix is poor. Try again under open sky, or move the pin."),
    stale && gettext("The GPS fix is old and may be of another place. Try again, or move the pin."),
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {Draft} draft */
function positionText({ answers: { latitude, longitude }, position }) {
  if (isBlank(latitude) || isBlank(longitude)) return "";
  const where = `${latitude}, ${longitude}`;
  if (position.method === "manual") return `${where} · ${gettext("placed by hand")}`;
  if (position.accuracy_m == null || !position.taken_at) return where;
  const fix = { metres: position.accuracy_m, time: when(position.taken_at) };
  return `${where} · ${format(gettext("GPS, ±%(metres)s m, %(time)s"), fix)}`;
}
