// Sending a draft: the answers, then photo by photo. It can be repeated after any failure and sends only what is left.

import { Failure } from "./api.js";
import { readDraft } from "./content.js";
import { newUid } from "./draft.js";

export const photoField = (photo) => `photo-${photo.uid}`;

export const photoIsSent = ({ tag, caption, confirmed }) => confirmed?.tag === tag && confirmed?.caption === caption;

export function answersAreSent(draft, description) {
  if (!draft.confirmed || draft.unconfirmed.length) return false;
  const { content, errors } = readDraft(draft, description);
  return !Object.keys(errors).length && draft.confirmed.content === JSON.stringify(content);
}

/** Resolves once the server has confirmed everything; otherwise throws a Failure. */
export async function send(store, description, api) {
  const { content, errors } = readDraft(store.draft, description);
  if (Object.keys(errors).length) throw new Failure("refused", errors);
  if (!answersAreSent(store.draft, description)) await sendAnswers(store, content, api);
  await sendPhotos(store, api);
  store.record((draft) => (draft.unsent = false));
}

/** Settles a conflict by putting this draft after the other version, which stays on record. */
export function follow(store, latest) {
  store.record((draft) => {
    draft.confirmed = { revision: latest.revision, content: null, building_url: latest.building_url };
    draft.unconfirmed = [];
  });
}

async function sendAnswers(store, content, api) {
  const { draft } = store;
  const text = JSON.stringify(content);
  if (draft.unconfirmed.at(-1)?.content !== text) {
    store.record(() => draft.unconfirmed.push({ revision: newUid(), content: text }));
  }
  const attempt = draft.unconfirmed.at(-1);
  const body = { ...content, revision: attempt.revision, base_revision: draft.confirmed?.revision ?? null };
  try {
    const { building_url } = await api.putSurvey(draft.survey, body);
    store.record(() => Object.assign(draft, { confirmed: { ...attempt, building_url }, unconfirmed: [] }));
  } catch (failure) {
    if (failure.kind === "refused") store.record(() => draft.unconfirmed.pop());
    if (failure.kind !== "conflict") throw failure;
    failure.latest = await api.survey(draft.survey);
    // An earlier try of ours may have arrived although its reply was lost. That is no conflict.
    if (!draft.unconfirmed.some(({ revision }) => revision === failure.latest.revision)) throw failure;
    follow(store, failure.latest);
    await sendAnswers(store, content, api);
  }
}

async function sendPhotos(store, api) {
  const refusals = {};
  for (const photo of [...store.draft.photos]) {
    try {
      await sendPhoto(store, photo, api);
    } catch (failure) {
      // One bad file must not hold back the rest.
      if (failure.kind === "too_large") refusals[photoField(photo)] = [gettext("This photo is too large for the server.")];
      else if (failure.kind === "refused") refusals[photoField(photo)] = Object.values(failure.errors).flat();
      else throw failure;
    }
  }
  if (Object.keys(refusals).length) throw new Failure("refused", refusals);
}

async function sendPhoto(store, photo, api) {
  const { survey } = store.draft;
  if (photo.removed) {
    // From here it may be gone from the server even if no reply comes, so it cannot be put back.
    store.record(() => (photo.deleting = true));
    if (photo.offered) await api.deletePhoto(survey, photo.uid);
    store.forgetPhoto(photo);
  } else if (!photoIsSent(photo)) {
    const { tag, caption } = photo;
    store.record(() => (photo.offered = true));
    const { thumbnail_url } = await api.putPhoto(survey, photo, photo.confirmed ? null : store.blobs.get(photo.uid));
    store.record(() => (photo.confirmed = { tag, caption, thumbnail_url }));
  }
}
