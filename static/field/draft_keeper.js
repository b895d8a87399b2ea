// Keeps the open form's draft on the device after every change.

import { isReplacedBy, loadPhoto, loadRecord, Stale, saveRecord } from "./device.js";
import { newUid, Store } from "./draft.js";

const RETRY_MS = 5000;
const rescuePrefix = (user) => `quakescreen.rescue.${user}.`;

/** @param {string} user @param {Draft} draft @returns {DeviceRecord} */
export const newRecord = (user, draft) => ({ user, id: newUid(), draft, finished: null, problem: null, clash: false });

/**
 * Whether two tabs have each left a version of this survey.
 * @param {DeviceRecord} record @param {DeviceRecord[]} records
 */
export const hasTwin = (record, records) =>
  records.some(
    (other) =>
      other.id !== record.id &&
      other.draft.survey === record.draft.survey &&
      !isReplacedBy(record, other) &&
      !isReplacedBy(other, record),
  );

export class DraftKeeper {
  /** Called whenever `failed`, `pending` or the record's id may have changed. */
  onstate = () => {};
  failed = false;
  #queue = Promise.resolve();
  #waiting = 0;
  #keptText;
  #writingStamp;
  #retry;

  /** @param {DeviceRecord} record */
  static async open(record) {
    const blobs = new Map();
    for (const { uid, confirmed } of record.draft.photos) {
      const blob = await loadPhoto(record.user, uid).catch(() => null);
      // An empty stand-in lets the form show a lost photo's card, so that it can be removed.
      if (blob || !confirmed) blobs.set(uid, blob ?? new Blob());
    }
    return new DraftKeeper(record, blobs);
  }

  /** @param {DeviceRecord} record @param {Map<string, Blob>} blobs */
  constructor(record, blobs) {
    this.record = record;
    this.store = new Store(record.draft, blobs, (photo, blob) => this.#keepPhoto(photo, blob));
    this.#keptText = JSON.stringify(record.draft);
    this.store.watch(() => this.#changed());
    addEventListener("pagehide", () => this.rescue());
  }

  get pending() {
    return this.#waiting > 0;
  }

  /** Only the surveyor's own edits make a draft, so an untouched form leaves none. */
  get #dirty() {
    return this.record.draft.unsent && JSON.stringify(this.record.draft) !== this.#keptText;
  }

  /**
   * Moves the record into the outbox. After this the form no longer writes to it.
   * @param {Finished} finished
   */
  finish(finished) {
    return this.#inTurn(async () => {
      await this.#write({ finished, problem: null });
      Object.assign(this.record, { finished, problem: null });
    });
  }

  /** IndexedDB drops a write that is under way when the page closes. localStorage takes it at once. */
  rescue() {
    if (this.record.finished || !this.#dirty) return;
    const seen = [this.record.stamp, this.#writingStamp];
    try {
      localStorage.setItem(this.#rescueKey(), JSON.stringify({ record: this.record, seen }));
    } catch {
      // The form has already said that this phone keeps nothing.
    }
  }

  #rescueKey = () => rescuePrefix(this.record.user) + this.record.id;

  #changed() {
    if (!this.#dirty) return;
    this.#inTurn(async () => {
      if (this.record.finished || !this.#dirty) return;
      clearTimeout(this.#retry);
      try {
        await this.#write();
      } catch (error) {
        console.warn(error);
        this.failed = true;
        this.#retry = setTimeout(() => this.#changed(), RETRY_MS);
      }
    });
  }

  /** The photo and the draft that names it are written together; the form shows it only once both are kept. */
  #keepPhoto(photo, blob) {
    return this.#inTurn(async () => {
      const { draft } = this.record;
      try {
        if (this.record.finished) throw new Error("The survey is already in the outbox");
        await this.#write({ draft: { ...draft, unsent: true, photos: [...draft.photos, photo] } }, [[photo.uid, blob]]);
      } catch (cause) {
        throw Object.assign(new Error("The photo could not be kept", { cause }), { kind: "full" });
      }
      this.store.showPhoto(photo, blob);
    });
  }

  #inTurn(work) {
    this.#waiting += 1;
    this.onstate();
    const done = this.#queue.then(work).finally(() => {
      this.#waiting -= 1;
      this.onstate();
    });
    this.#queue = done.catch(() => {});
    return done;
  }

  async #write(changes = {}, blobs = []) {
    const stamp = newUid();
    this.#writingStamp = stamp;
    const written = structuredClone({ ...this.record, ...changes, stamp, saved_at: Date.now() });
    // The queued survey that a new draft changes may have been sent meanwhile, and its photos cleared.
    const inherited = this.record.stamp ? [] : [...this.store.blobs].filter(([, blob]) => blob.size);
    const fork = await saveOrFork(written, [this.record.stamp], [...inherited, ...blobs], [...this.store.blobs]);
    forget(this.#rescueKey());
    Object.assign(this.record, { stamp }, fork);
    this.#keptText = JSON.stringify(written.draft);
    this.failed = false;
  }
}

/** If another tab got there first, its version stays and this one is kept beside it. Returns its new id, if any. */
async function saveOrFork(record, seen, newBlobs = [], olderBlobs = []) {
  try {
    await saveRecord(record, seen, newBlobs);
    return {};
  } catch (error) {
    if (!(error instanceof Stale)) throw error;
    const fork = { id: newUid(), clash: true };
    // The other tab may have sent its version and cleared the photos.
    const blobs = [...olderBlobs, ...newBlobs].filter(([, blob]) => blob.size);
    await saveRecord({ ...record, ...fork }, [undefined], blobs);
    return fork;
  }
}

function forget(key) {
  try {
    localStorage.removeItem(key);
  } catch {
    // No storage, so nothing was put there.
  }
}

/**
 * Moves rescued keystrokes into IndexedDB. Returns the records that it still cannot take.
 * @param {string} user @returns {Promise<DeviceRecord[]>}
 */
export async function recoverRescued(user) {
  const stranded = [];
  let keys = [];
  try {
    keys = Object.keys(localStorage).filter((key) => key.startsWith(rescuePrefix(user)));
  } catch {
    return stranded;
  }
  for (const key of keys) {
    const { record, seen } = JSON.parse(localStorage.getItem(key) ?? "{}");
    if (!record) continue;
    try {
      const stamps = seen.map((stamp) => stamp ?? undefined);
      const stored = await loadRecord(user, record.id);
      if (stored && stamps.includes(stored.stamp)) {
        // The last write may have added a photo that the closing page had not yet shown.
        const { photos } = record.draft;
        photos.push(...stored.draft.photos.filter(({ uid }) => !photos.some((photo) => photo.uid === uid)));
        record.stamp = stored.stamp;
      }
      if (JSON.stringify(stored?.draft) !== JSON.stringify(record.draft)) {
        await saveOrFork({ ...record, stamp: newUid(), saved_at: Date.now() }, stamps);
      }
      forget(key);
    } catch {
      stranded.push({ ...record, saved_at: Date.now() });
    }
  }
  return stranded;
}
