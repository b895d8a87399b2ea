// The outbox, drafts included, as one file that another device can upload.

import { readDraft } from "./content.js";
import { loadPhoto } from "./device.js";
import { el } from "./dom.js";
import { today } from "./numbers.js";
import { freeze, isInspection } from "./sending.js";

const LINK_LIFE_MS = 10 * 60_000;

const base64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",").at(-1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });

async function entry(record, description) {
  const { user, draft, finished } = record;
  const photos = [];
  for (const { uid, tag, caption, removed } of draft.photos) {
    // A photo that came from the server has no copy here.
    const blob = !removed && (await loadPhoto(user, uid));
    if (blob) photos.push({ uid, tag, caption, data: await base64(blob) });
  }
  const common = { finished: Boolean(finished), draft, photos };
  if (isInspection(record)) return { kind: "inspection", uid: finished?.uid, body: finished?.body, ...common };
  const { body } = finished ?? freeze(structuredClone(draft), readDraft(draft, description).content);
  return { uid: draft.survey, body, earlier_revisions: body.earlier_revisions, ...common };
}

/**
 * Nothing is cleared: only the server's reply does that.
 * @param {User} user @param {DeviceRecord[]} records @param {Description} description
 */
export async function saveOutboxFile({ uid, name }, records, description) {
  const head = JSON.stringify({ format: "quakescreen-outbox", version: 1, owner: { uid, name } });
  // Inspections go in the same list, where a server too old for them reports them and keeps the file.
  // One Blob for each record, since a day's photos in a single string could exhaust a phone's memory.
  /** @type {BlobPart[]} */
  const parts = [`${head.slice(0, -1)},"surveys":[`];
  for (const [index, record] of records.entries()) {
    parts.push(new Blob([index ? "," : "", JSON.stringify(await entry(record, description))]));
  }
  const href = URL.createObjectURL(new Blob([...parts, "]}"], { type: "application/json" }));
  el("a", { href, download: `quakescreen-outbox-${today()}.json` }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}
