// Works through one user's finished surveys and inspections, again and again, until the server has confirmed each.

import { Failure } from "./api.js";
import { loadAllRecords, loadPhoto, loadRecord, removeRecord, Stale, saveRecord } from "./device.js";
import { newUid, pointOf } from "./draft.js";
import { isInspection, isQueued, photoIsSent, resultUrl, send } from "./sending.js";

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 60_000;

/**
 * A conflict waits for the surveyor's choice.
 * @param {DeviceRecord | undefined} record @returns {record is QueuedRecord}
 */
const isDue = (record) => isQueued(record) && record.problem?.kind !== "conflict";
const partsLeft = ({ finished, draft }) =>
  Number(!finished.stored) + draft.photos.filter((photo) => photo.removed || !photoIsSent(photo)).length;

function receiptOf(record) {
  const { id, draft, finished } = record;
  if (isInspection(record)) return { id, ...finished };
  const { survey, campus, outcome, surveyed_on } = draft;
  return { ...pointOf(draft), id, survey, campus, outcome, surveyed_on, url: resultUrl(draft) };
}

export class Outbox {
  /** Called after a round in which a record was cleared. */
  onsent = () => {};
  #wait = FIRST_WAIT_MS;
  #timer;
  #running = false;
  #again = false;
  #stopped = false;
  #advanced = false;
  /** Inspections that the server refused. They are tried again by `sendNow`, and not by the timer. */
  #refused = new Set();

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
    this.#refused.clear();
    this.#wait = FIRST_WAIT_MS;
    return this.#round();
  }

  /**
   * Sends one record, after any other tab that is sending it. Afterwards it is either cleared or holds its problem.
   * @param {DeviceRecord} record @param {LockOptions} lockOptions
   */
  deliver(record, lockOptions = {}) {
    const work = async () => {
      const fresh = await loadRecord(record.user, record.id);
      return isDue(fresh) && !this.#stopped && this.#deliver(fresh);
    };
    // Plain HTTP has no Web Locks. There the stamps stop a second sender, and the server stores nothing twice.
    if (!navigator.locks) return work();
    // A lock for each survey: a tab that hangs on one holds back no other.
    const name = `quakescreen-outbox-${record.draft.survey ?? record.id}`;
    return navigator.locks.request(name, lockOptions, (lock) => lock && work());
  }

  async #round() {
    if (this.#stopped) return;
    this.#again = this.#running;
    if (this.#running) return;
    this.#running = true;
    this.#advanced = false;
    clearTimeout(this.#timer);
    let cleared = false;
    const records = await loadAllRecords(this.user).catch(() => []);
    for (const record of records
      .filter(isQueued)
      .filter((each) => isDue(each) && !this.#refused.has(each.id))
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
      await send(record, this.api, { keep, photo: (uid) => loadPhoto(record.user, uid) });
      await removeRecord(record, receiptOf(record));
      return true;
    } catch (failure) {
      if (failure instanceof Stale) return false;
      if (!(failure instanceof Failure)) console.error(failure);
      let { kind = "server", errors, latest } = failure;
      // A refused survey becomes a draft again. An inspection stays as it is, since its notice may be on a wall.
      if (isInspection(record) && ["refused", "conflict", "missing"].includes(kind)) {
        kind = "refused";
        this.#refused.add(record.id);
      } else if (kind === "refused") record.finished = null;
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
