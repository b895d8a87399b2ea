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

/** @param {number} formVersion @returns {Draft} */
export function blankDraft(formVersion) {
  return {
    form_version: formVersion,
    survey: newUid(),
    building: newUid(),
    surveyed_on: today(),
    outcome: "surveyed",
    campus: null,
    campus_name: null,
    campus_record: null,
    origin: "new",
    about: "",
    comment: "",
    answers: {},
    level2: { done: false, picks: {} },
    members: { columns: [], walls: [] },
    position: {},
    district_from: null,
    known_damage: null,
    photos: [],
    confirmed: null,
    unconfirmed: [],
    unsent: false,
  };
}

/** Every write goes through `edit` or `record`, so one listener sees them all. */
export class Store {
  #listeners = [];
  #work = new Set();
  #keepPhoto;

  /**
   * `keepPhoto(photo, blob)` puts a photo on the device and then calls `showPhoto`.
   * @param {Draft} draft @param {Map<string, Blob>} blobs
   * @param {(photo: Photo, blob: Blob) => Promise<void>} keepPhoto
   */
  constructor(draft, blobs = new Map(), keepPhoto = async (photo, blob) => this.showPhoto(photo, blob)) {
    this.draft = draft;
    this.blobs = blobs;
    this.#keepPhoto = keepPhoto;
  }

  /** Delays sending, and warns before leaving the page, while a photo is being added. */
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

  /**
   * Calls the listener now and after every change.
   * @param {(draft: Draft) => void} listener
   */
  watch(listener) {
    this.#listeners.push(listener);
    listener(this.draft);
  }

  /**
   * A change made by the surveyor.
   * @param {(draft: Draft) => void} change
   */
  edit(change) {
    this.draft.unsent = true;
    this.record(change);
  }

  /**
   * A change in what the server is known to hold.
   * @param {(draft: Draft) => void} change
   */
  record(change) {
    change(this.draft);
    for (const listener of this.#listeners) listener(this.draft);
  }

  /** @param {string} key @param {string | boolean | undefined} value */
  answer(key, value) {
    this.edit((draft) => (draft.answers[key] = value));
  }

  /**
   * Resolves once the photo is on the device. Otherwise it rejects with the kind "full", and the draft is as it was.
   * @param {Blob} blob
   */
  async addPhoto(blob, { tag = "" } = {}) {
    const photo = { uid: newUid(), tag, caption: "", removed: false, offered: false, confirmed: null };
    await this.hold(this.#keepPhoto(photo, blob));
    return photo;
  }

  /** @param {Photo} photo @param {Blob} blob */
  showPhoto(photo, blob) {
    this.blobs.set(photo.uid, blob);
    this.edit((draft) => draft.photos.push(photo));
  }

  /** @param {Photo} photo */
  forgetPhoto(photo) {
    this.blobs.delete(photo.uid);
    this.record((draft) => draft.photos.splice(draft.photos.indexOf(photo), 1));
  }

  /**
   * Any position but a fresh GPS fix is manual, and has no accuracy.
   * @param {Answers} coordinates @param {PositionSource | null} fix
   */
  place(coordinates, fix = null) {
    this.edit((draft) => {
      Object.assign(draft.answers, coordinates);
      draft.position = fix ? { method: "gps", ...fix } : { method: "manual", accuracy_m: null, taken_at: null };
    });
  }
}

/** @param {Answers[string]} answer */
export const isBlank = (answer) => answer === undefined || (typeof answer === "string" && !answer.trim());

/** @param {Draft} draft */
export const nameOf = ({ answers }) =>
  [answers.name, answers.reference].find((text) => !isBlank(text)) ?? gettext("Building with no name");

/**
 * Where a draft's building stands. Both coordinates are null unless both can be read.
 * @param {Draft} draft @returns {BuildingPoint}
 */
export function pointOf(draft) {
  const { latitude, longitude, province } = draft.answers;
  const place = [latitude, longitude].map((text) => readNumber(text) ?? NaN);
  const [north, east] = place.every(Number.isFinite) ? place : [null, null];
  return { building: draft.building, name: nameOf(draft), province, latitude: north, longitude: east };
}
