// Works through one user's finished surveys, again and again, until the server has confirmed each.

import { Failure } from "./api.js";
import { loadPhoto, loadRecord, loadRecords, removeRecord, Stale, saveRecord } from "./device.js";
import { newUid, pointOf } from "./draft.js";
import { isQueued, photoIsSent, resultUrl, send } from "./sending.js";

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 60_000;

/**
 * A conflict waits for the surveyor's choice.
 * @param {DeviceRecord | undefined} record @returns {record is QueuedRecord}
 */
const isDue = (record) => isQueued(record) && record.problem?.kind !== "conflict";
const partsLeft = ({ finished, draft }) =>
  Number(!finished.stored) + draft.photos.filter((photo) => photo.removed || !photoIsSent(photo)).length;

export class Outbox {
  /** Called after a round in which a survey was cleared. */
  onsent = () => {};
  #wait = FIRST_WAIT_MS;
  #timer;
  #running = false;
  #again = false;
  #stopped = false;
  #advanced = false;

  /** @param {string} user @param {Api} api */
  constructor(user, api) {
    this.user = user;
    this.api = api;
  }

  start() {
    addEventListener("online", () => this.sendNow());
    document.addEventListener("visibilitychange", () => document.hidden || this.sendNow());
    this.sendNow();
  }

  stop() {
    this.#stopped = true;
  }

  sendNow() {
    this.#wait = FIRST_WAIT_MS;
    return this.#round();
  }

  /**
   * Sends one record, after any other tab that is sending it. Afterwards it is either cleared or holds its problem.
   * @param {DeviceRecord} record @param {LockOptions} lockOptions
   */
  deliver(record, lockOptions = {}) {
    const work = async () => {
      const fresh = await loadRecord(this.user, record.id);
      return isDue(fresh) && !this.#stopped && this.#deliver(fresh);
    };
    // Plain HTTP has no Web Locks. There the stamps stop a second sender, and the server stores nothing twice.
    if (!navigator.locks) return work();
    // A lock for each survey: a tab that hangs on one holds back no other.
    return navigator.locks.request(`quakescreen-outbox-${record.draft.survey}`, lockOptions, (lock) => lock && work());
  }

  async #round() {
    if (this.#stopped) return;
    this.#again = this.#running;
    if (this.#running) return;
    this.#running = true;
    this.#advanced = false;
    clearTimeout(this.#timer);
    let cleared = false;
    const records = await loadRecords(this.user).catch(() => []);
    for (const record of records
      .filter(isQueued)
      .filter(isDue)
      .sort((a, b) => a.finished.at - b.finished.at)) {
      if (await this.deliver(record, { ifAvailable: true }).catch(console.warn)) cleared = true;
    }
    this.#running = false;
    if (this.#advanced) this.#wait = FIRST_WAIT_MS;
    this.#timer = setTimeout(() => this.#round(), this.#again ? 0 : this.#wait);
    this.#wait = Math.min(this.#wait * 2, LONGEST_WAIT_MS);
    if (cleared) this.onsent();
  }

  /** True if the record was confirmed and cleared. */
  async #deliver(record) {
    const keep = async () => {
      const stamp = newUid();
      try {
        await saveRecord({ ...record, stamp }, [record.stamp]);
        record.stamp = stamp;
      } catch (error) {
        // A full phone must go on sending, since that is what makes room. At worst a part is sent twice.
        if (error instanceof Stale) throw error;
      }
    };
    const { finished, draft } = record;
    const before = partsLeft(record);
    try {
      await send(record, this.api, { keep, photo: (uid) => loadPhoto(this.user, uid) });
      const { survey, campus, outcome, surveyed_on } = draft;
      await removeRecord(record, {
        ...pointOf(draft),
        id: record.id,
        survey,
        campus,
        outcome,
        surveyed_on,
        url: resultUrl(draft),
      });
      return true;
    } catch (failure) {
      if (failure instanceof Stale) return false;
      if (!(failure instanceof Failure)) console.error(failure);
      const { kind = "server", errors, latest } = failure;
      if (kind === "refused") record.finished = null;
      if (kind === "refused" || kind !== record.problem?.kind) {
        record.problem = { kind, errors, latest };
        await keep().catch(() => {});
      }
      return false;
    } finally {
      if (partsLeft({ finished, draft }) < before) this.#advanced = true;
    }
  }
}
