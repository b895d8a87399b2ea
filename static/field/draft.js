// The survey being written: one plain object that survives JSON, with its photos' Blobs beside it.

import { readNumber, today } from "./numbers.js";

/** The answer "could not see". Like no answer it is sent as unknown, but the surveyor chose it. */
export const UNSEEN = "unseen";

/** crypto.randomUUID is missing on plain HTTP, as when a phone reaches a laptop over Wi-Fi. */
export function newUid() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export function blankDraft(formVersion) {
  return {
    form_version: formVersion,
    survey: newUid(),
    building: newUid(),
    surveyed_on: today(),
    // "surveyed", "refused", "not_found" or "demolished".
    outcome: "surveyed",
    // The campus's uid, its name when the draft began, and the uid of its whole-campus record.
    campus: null,
    campus_name: null,
    campus_record: null,
    // How it began: "new", "like" (the last building), "campus", "building" or "correction"; of what; and an officer's words.
    origin: "new",
    about: "",
    comment: "",
    // By fact: text exactly as typed, a choice's value, true, false or UNSEEN.
    answers: {},
    // `picks` holds only the surveyor's own ticks and unticks; other items follow level 1's findings.
    level2: { done: false, picks: {} },
    members: { columns: [], walls: [] },
    position: {},
    // Where the building stands whose district was copied, until the surveyor chooses one.
    district_from: null,
    // The facts of damage on the building's record. They are shown, and never sent as this visit's.
    known_damage: null,
    // Each: uid, tag, caption, offered (it may have reached the server), confirmed (as stored there),
    // removed (by the surveyor) and deleting (the server may have been told).
    photos: [],
    // The last revision that the server confirmed: revision, content, building_url.
    confirmed: null,
    // Revisions finished since then with no reply, each with its content.
    unconfirmed: [],
    unsent: false,
  };
}

/** Every write goes through `edit` or `record`, so one listener sees them all. */
export class Store {
  #listeners = [];
  #work = new Set();
  #keepPhoto;

  /** `keepPhoto(photo, blob)` puts a photo on the device and then calls `showPhoto`. */
  constructor(draft, blobs = new Map(), keepPhoto = async (photo, blob) => this.showPhoto(photo, blob)) {
    this.draft = draft;
    this.blobs = blobs;
    this.#keepPhoto = keepPhoto;
  }

  /** Holds back finishing, and warns before leaving, until `promise` has settled: a photo is on its way into the draft. */
  hold(promise) {
    const ended = promise.catch(() => {}).then(() => this.#work.delete(ended));
    this.#work.add(ended);
    return promise;
  }

  get busy() {
    return this.#work.size > 0;
  }

  async settled() {
    while (this.busy) await Promise.all(this.#work);
  }

  /** Calls the listener now and after every change. */
  watch(listener) {
    this.#listeners.push(listener);
    listener(this.draft);
  }

  /** A change made by the surveyor. */
  edit(change) {
    this.draft.unsent = true;
    this.record(change);
  }

  /** A change in what the server is known to hold. */
  record(change) {
    change(this.draft);
    for (const listener of this.#listeners) listener(this.draft);
  }

  answer(key, value) {
    this.edit((draft) => (draft.answers[key] = value));
  }

  /** Resolves once the photo is on the device. Otherwise it rejects with the kind "full", and the draft is as it was. */
  async addPhoto(blob, { tag = "" } = {}) {
    const photo = { uid: newUid(), tag, caption: "", removed: false, offered: false, confirmed: null };
    await this.hold(this.#keepPhoto(photo, blob));
    return photo;
  }

  showPhoto(photo, blob) {
    this.blobs.set(photo.uid, blob);
    this.edit((draft) => draft.photos.push(photo));
  }

  forgetPhoto(photo) {
    this.blobs.delete(photo.uid);
    this.record((draft) => draft.photos.splice(draft.photos.indexOf(photo), 1));
  }

  /** Any position but a fresh GPS fix is manual, and has no accuracy. */
  place(coordinates, fix = null) {
    this.edit((draft) => {
      Object.assign(draft.answers, coordinates);
      draft.position = fix ? { method: "gps", ...fix } : { method: "manual", accuracy_m: null, taken_at: null };
    });
  }
}

export const isBlank = (answer) => answer === undefined || (typeof answer === "string" && !answer.trim());

export const nameOf = ({ answers }) =>
  [answers.name, answers.reference].find((text) => !isBlank(text)) ?? gettext("Building with no name");

/** Where a draft's building stands. Both coordinates are null unless both can be read. */
export function pointOf(draft) {
  const { latitude, longitude, province } = draft.answers;
  const place = [latitude, longitude].map((text) => (isBlank(text) ? NaN : readNumber(text)));
  const [north, east] = place.every(Number.isFinite) ? place : [null, null];
  return { building: draft.building, name: nameOf(draft), province, latitude: north, longitude: east };
}
