// The pack: a surveyor's assignments, surveys sent back, nearby buildings and the scoring tables, kept for use offline.

import { loadNote, saveNote } from "./device.js";

const kept = (user) => loadNote(user, "pack").catch(() => null);

export const loadPack = async (user) => (await kept(user))?.pack ?? null;

/** The server's newest pack, or the kept one when the server cannot be reached. */
export async function refreshPack(user, api) {
  const before = await kept(user);
  const fresh = await api.pack(before?.etag).catch(() => null);
  if (!fresh) return loadPack(user);
  // On a full phone the fresh pack still serves this page.
  await saveNote(user, "pack", fresh).catch(console.warn);
  return fresh.pack;
}
