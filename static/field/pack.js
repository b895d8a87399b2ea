// The pack: a surveyor's assignments, surveys sent back, nearby buildings and the scoring tables, kept for use offline.

import { loadNote, saveNote } from "./device.js";

const kept = (user) => loadNote(user, "pack").catch(() => null);

/** @param {string} user */
export const loadPack = async (user) => (await kept(user))?.pack ?? null;

/**
 * When the server last answered for the pack, and the kind of Failure since then, if any.
 * @param {string} user @returns {Promise<Notes["contact"]>}
 */
export const loadContact = async (user) => (await loadNote(user, "contact").catch(() => null)) ?? {};

/** @param {string | null} [kind] */
export const needsSignIn = (kind) => kind === "signed_out" || kind === "other_user";

/** @param {string} user @param {string | null} problem */
export async function noteContact(user, problem) {
  const before = await loadContact(user);
  // Losing the signal does not bring an ended sign-in back.
  if (problem && (problem === before.problem || needsSignIn(before.problem))) return;
  await saveNote(user, "contact", { at: problem ? before.at : Date.now(), problem }).catch(console.warn);
}

/**
 * The officer's latest words on a draft: why its building's survey was sent back, or the assignment's note.
 * @param {Draft} draft @param {Pack | null} [pack]
 */
export function officersComment(draft, pack) {
  const { returned = [], assignments = [] } = pack ?? {};
  const sentBack =
    returned.find(({ uid }) => uid === draft.survey) ?? returned.find(({ building }) => building === draft.building);
  const assigned = assignments.find(({ building, campus }) =>
    building ? building.uid === draft.building : campus?.uid === draft.campus,
  );
  return [sentBack?.comment, assigned?.note].filter(Boolean).join("\n") || draft.comment;
}

/**
 * The server's newest pack, or the kept one when the server cannot be reached.
 * @param {string} user @param {Api} api
 */
export async function refreshPack(user, api) {
  const before = await kept(user);
  let problem;
  const fresh = await api.pack(before?.etag).catch(({ kind = "server" }) => {
    problem = kind;
  });
  await noteContact(user, problem ?? null);
  if (!fresh) return loadPack(user);
  // On a full phone the fresh pack still serves this page.
  await saveNote(user, "pack", fresh).catch(console.warn);
  return fresh.pack;
}
