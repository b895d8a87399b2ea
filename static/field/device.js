// What the phone keeps, in IndexedDB. Every key starts with its owner's uid, so no call can read another person's work.

import { newUid } from "./draft.js";

const DATABASE = "quakescreen-field";
const STORES = ["records", "photos", "notes"];
const SENT_LISTED = 30;
const INSPECTIONS_LISTED = 300;

/**
 * The owner under which a person's inspections are kept. A tab of an older release, which would take them for
 * surveys, does not see them there, and the database needs no upgrade that would shut that tab out.
 * @param {string} user
 */
export const asInspector = (user) => `${user}/inspections`;

/** The record was changed or cleared by another tab. */
export class Stale extends Error {}

const channel = globalThis.BroadcastChannel && new BroadcastChannel(DATABASE);
const changes = new EventTarget();
channel?.addEventListener("message", () => changes.dispatchEvent(new Event("change")));

/**
 * Calls the listener after every write, by this tab or another.
 * @param {() => void} listener
 */
export const onDeviceChange = (listener) => changes.addEventListener("change", listener);

const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

let connection;

async function connect() {
  const request = indexedDB.open(DATABASE, 1);
  request.onupgradeneeded = () => {
    for (const name of STORES) request.result.createObjectStore(name);
  };
  const database = await result(request);
  database.onversionchange = () => database.close();
  return database;
}

async function begin(mode) {
  const attempt = async () => {
    connection ??= connect();
    return (await connection).transaction(STORES, mode, { durability: "strict" });
  };
  try {
    return await attempt();
  } catch {
    connection = null; // iOS closes the connection of a page left in the background
    return attempt();
  }
}

/** All of `work` reaches the disk before this resolves, or none of it does. */
async function transact(mode, work) {
  const transaction = await begin(mode);
  const ended = new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
  let value;
  try {
    value = await work(Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)])));
  } catch (error) {
    if (!transaction.error) transaction.abort();
    throw error;
  }
  if ((await ended).type === "abort") throw transaction.error ?? new Error("The write was abandoned");
  if (mode === "readwrite") {
    changes.dispatchEvent(new Event("change"));
    channel?.postMessage(null);
  }
  return value;
}

const read = (work) => transact("readonly", work);
const write = (work) => transact("readwrite", work);
const allOf = (user) => IDBKeyRange.bound([user], [user, []]);
const photoUids = (record) => record?.draft.photos.map(({ uid }) => uid) ?? [];

/**
 * Whether `changes` was begun from `queued` as it now stands in the outbox.
 * @param {DeviceRecord} queued @param {DeviceRecord} changes
 */
export const isReplacedBy = (queued, changes) =>
  changes.replaces?.id === queued.id && changes.replaces.at === queued.finished?.at;

/**
 * How many drafts and unsent records belong to anyone but `user`, who may be null.
 * @param {string | null} user @returns {Promise<number>}
 */
export const countLocked = (user) =>
  read(async ({ records }) => {
    const keys = await result(records.getAllKeys());
    return keys.filter(([owner]) => owner !== user && owner !== asInspector(user)).length;
  });

/** @param {string} user @param {string} id @returns {Promise<DeviceRecord | undefined>} */
export const loadRecord = (user, id) => read(({ records }) => result(records.get([user, id])));
/** @param {string} user @returns {Promise<DeviceRecord[]>} */
export const loadRecords = (user) => read(({ records }) => result(records.getAll(allOf(user))));
/** Surveys and inspections alike. @param {string} user */
export const loadAllRecords = async (user) => (await Promise.all([user, asInspector(user)].map(loadRecords))).flat();

/** @type {<K extends keyof Notes>(user: string, name: K) => Promise<Notes[K] | undefined>} */
export const loadNote = (user, name) => read(({ notes }) => result(notes.get([user, name])));
/** @type {<K extends keyof Notes>(user: string, name: K, value: Notes[K]) => Promise<void>} */
export const saveNote = (user, name, value) => write(({ notes }) => result(notes.put(value, [user, name])));

/** @param {string} user @param {string} uid @returns {Promise<Blob | undefined>} */
export async function loadPhoto(user, uid) {
  const kept = await read(({ photos }) => result(photos.get([user, uid])));
  return kept && new Blob([kept.bytes], { type: kept.type });
}

/**
 * Writes the record, with any new photos, if the stored one has one of the `seen` stamps (undefined: there is none).
 * @param {DeviceRecord} record @param {(string | undefined)[]} seen @param {[uid: string, image: Blob][]} blobs
 */
export async function saveRecord(record, seen, blobs = []) {
  const { user, id } = record;
  // Bytes, not Blobs: Safari can lose a stored Blob's file.
  const files = await Promise.all(
    blobs.map(async ([uid, blob]) => ({ uid, type: blob.type, bytes: await blob.arrayBuffer() })),
  );
  await write(async (stores) => {
    const stored = await result(stores.records.get([user, id]));
    if (!seen.includes(stored?.stamp)) throw new Stale();
    for (const { uid, ...file } of files) stores.photos.put(file, [user, uid]);
    stores.records.put(record, [user, id]);
    const dropped = photoUids(stored);
    const queued = record.finished && record.replaces && (await result(stores.records.get([user, record.replaces.id])));
    if (queued && isReplacedBy(queued, record)) {
      stores.records.delete([user, queued.id]);
      dropped.push(...photoUids(queued));
    }
    await releasePhotos(
      stores,
      user,
      dropped.filter((uid) => !photoUids(record).includes(uid)),
    );
  });
}

/**
 * Changes a record as it stands now, unless it has gone.
 * @param {string} user @param {string} id @param {(record: DeviceRecord) => void} change
 */
export function changeRecord(user, id, change) {
  return write(async ({ records }) => {
    const record = await result(records.get([user, id]));
    if (!record) return;
    change(record);
    records.put({ ...record, stamp: newUid() }, [user, id]);
  });
}

/**
 * Clears a record and its photos. `receipt` says what the server confirmed; without it the surveyor discarded it.
 * @param {DeviceRecord} record @param {Receipt | OwnInspection | null} receipt
 */
export function removeRecord({ user, id, stamp }, receipt = null) {
  return write(async (stores) => {
    const stored = await result(stores.records.get([user, id]));
    if (stored?.stamp !== stamp) throw new Stale();
    stores.records.delete([user, id]);
    await releasePhotos(stores, user, photoUids(stored));
    if (receipt) await ("survey" in receipt ? noteSent : noteInspected)(stores.notes, user, receipt);
  });
}

/** What was sent stays listed, so that its notice can be printed again. */
async function noteInspected(notes, user, receipt) {
  const earlier = (await result(notes.get([user, "inspected"]))) ?? [];
  notes.put([receipt, ...earlier].slice(0, INSPECTIONS_LISTED), [user, "inspected"]);
}

/** Two versions of one draft share their photos, so a photo goes with the last record that names it. */
async function releasePhotos({ records, photos }, user, uids) {
  if (!uids.length) return;
  const needed = new Set((await result(records.getAll(allOf(user)))).flatMap(photoUids));
  for (const uid of uids) if (!needed.has(uid)) photos.delete([user, uid]);
}

/** Finished work leaves the kept pack at once, since the signal may not last until a new pack comes. */
async function noteSent(notes, user, receipt) {
  const earlier = (await result(notes.get([user, "sent"]))) ?? [];
  notes.put([receipt, ...earlier.filter(({ survey }) => survey !== receipt.survey)].slice(0, SENT_LISTED), [
    user,
    "sent",
  ]);
  const pack = (await result(notes.get([user, "pack"])))?.pack;
  if (!pack) return;
  pack.returned = pack.returned.filter(({ building }) => building !== receipt.building);
  pack.own = pack.own.filter(({ survey }) => survey !== receipt.survey);
  pack.assignments = pack.assignments.filter(({ building }) => building?.uid !== receipt.building);
  notes.put({ pack, etag: null }, [user, "pack"]);
}
