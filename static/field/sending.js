// Sending a finished survey or inspection: the answers, then photo by photo. It can be repeated after any failure,
// and sends only what is left.

import { Failure } from "./api.js";
import { isOnServer } from "./content.js";
import { newUid } from "./draft.js";

/** @param {DeviceRecord | null} [record] @returns {record is QueuedRecord} */
export const isQueued = (record) => Boolean(record?.finished);

/** @param {{draft: object}} record */
export const isInspection = ({ draft }) => "kind" in draft && draft.kind === "inspection";

/** @param {Photo} photo */
export const photoField = (photo) => `photo-${photo.uid}`;

/** @param {Photo} photo */
export const photoIsSent = ({ tag, caption, confirmed }) => confirmed?.tag === tag && confirmed?.caption === caption;

/**
 * The page of this survey's own result: the building's page leads with an approved survey, if it has one.
 * @param {Draft} draft
 */
export const resultUrl = (draft) =>
  `${draft.confirmed?.building_url}${isOnServer(draft) ? `?survey=${draft.survey}` : ""}`;

/**
 * Only a new revision returns a survey to the officer, so one is sent even when no answer changed.
 * @param {Draft} draft @param {Survey} survey
 */
export function answerSendBack(draft, { revision, building_url }) {
  if (![draft.confirmed, ...draft.unconfirmed].some((known) => known?.revision === revision)) return;
  draft.confirmed = { revision, content: null, building_url };
  draft.unconfirmed = draft.unconfirmed.slice(
    draft.unconfirmed.findIndex((attempt) => attempt.revision === revision) + 1,
  );
}

/**
 * Builds the request once, so that a later version of the form cannot block or change it.
 * @param {Draft} draft @param {SurveyContent} content @returns {Finished}
 */
export function freeze(draft, content) {
  const text = JSON.stringify(content);
  const stored = !draft.unconfirmed.length && draft.confirmed?.content === text;
  if (!stored && draft.unconfirmed.at(-1)?.content !== text)
    draft.unconfirmed.push({ revision: newUid(), content: text });
  const { revision } = stored && draft.confirmed ? draft.confirmed : draft.unconfirmed[draft.unconfirmed.length - 1];
  // An earlier try may have arrived although no reply did. Naming it tells the server that this is no conflict.
  const earlier_revisions = draft.unconfirmed.slice(0, -1).map((attempt) => attempt.revision);
  return {
    at: Date.now(),
    stored,
    body: { ...content, revision, base_revision: draft.confirmed?.revision ?? null, earlier_revisions },
  };
}

/**
 * Settles a conflict. Either way both versions stay on the server, and this one's photos are still sent.
 * @param {DeviceRecord} record @param {boolean} mineIsNewest
 */
export function settle(record, mineIsNewest) {
  const { draft, finished } = record;
  const latest = record.problem?.latest;
  if (!finished || !latest) return;
  const { content } = draft.unconfirmed[draft.unconfirmed.length - 1];
  draft.confirmed = { revision: latest.revision, content: null, building_url: latest.building_url };
  draft.unconfirmed = [];
  record.problem = null;
  if (mineIsNewest) {
    record.finished = freeze(draft, JSON.parse(content));
  } else {
    finished.stored = true;
    // The version that gives way neither removes nor relabels the other's photos.
    draft.photos = draft.photos.filter(
      ({ uid, removed }) => !removed && !latest.photos.some((photo) => photo.uid === uid),
    );
  }
}

/**
 * Resolves once the server has confirmed everything; otherwise throws a Failure.
 * `holder.keep()` saves the record's progress and `holder.photo(uid)` gives a photo's Blob.
 * @param {{draft: any, finished: any}} record @param {Api} api
 * @param {{keep: () => unknown, photo: (uid: string) => Blob | undefined | Promise<Blob | undefined>}} holder
 */
export async function send(record, api, holder) {
  const { draft, finished } = record;
  if (!finished.stored) await (isInspection(record) ? sendInspection : sendAnswers)(record, api, holder);
  const parent = isInspection(record) ? `inspections/${finished.uid}` : `surveys/${draft.survey}`;
  /** @type {FieldErrors} */
  const refusals = {};
  let trouble;
  for (const photo of [...draft.photos]) {
    try {
      await sendPhoto(parent, draft, photo, api, holder);
    } catch (failure) {
      // One bad file must not hold back the rest.
      if (failure.kind === "too_large")
        refusals[photoField(photo)] = [gettext("This photo is too large for the server.")];
      else if (failure.kind === "refused") refusals[photoField(photo)] = Object.values(failure.errors).flat();
      else if (failure.kind === "server") trouble = failure;
      else throw failure;
    }
  }
  if (trouble) throw trouble;
  if (Object.keys(refusals).length) throw new Failure("refused", refusals);
}

async function sendAnswers({ draft, finished }, api, holder) {
  const reply = await api.putSurvey(draft.survey, finished.body).catch(async (failure) => {
    if (failure.kind === "conflict") failure.latest = await api.survey(draft.survey);
    throw failure;
  });
  draft.confirmed = { ...draft.unconfirmed.at(-1), building_url: reply.building_url };
  draft.unconfirmed = [];
  finished.stored = true;
  await holder.keep();
}

async function sendInspection({ finished }, api, holder) {
  finished.reply = await api.putInspection(finished.uid, finished.body);
  finished.stored = true;
  await holder.keep();
}

async function sendPhoto(parent, draft, photo, api, holder) {
  if (photo.removed) {
    // From here it may be gone from the server even if no reply comes, so it cannot be put back.
    photo.deleting = true;
    await holder.keep();
    if (photo.offered) await api.deletePhoto(parent, photo.uid);
    draft.photos.splice(draft.photos.indexOf(photo), 1);
    await holder.keep();
  } else if (!photoIsSent(photo)) {
    const image = photo.confirmed ? null : await holder.photo(photo.uid);
    const lost =
      !photo.confirmed &&
      !image?.size &&
      new Failure("refused", {
        image: [gettext("This photo is no longer on the phone. Remove it, and take it again if you can.")],
      });
    if (lost && !photo.offered) throw lost;
    if (!photo.offered) {
      photo.offered = true;
      await holder.keep();
    }
    // The server may hold a photo that the phone has lost, and then takes its labels alone.
    const { thumbnail_url } = await api.putPhoto(parent, photo, lost ? null : image).catch((failure) => {
      throw lost && failure.kind === "refused" ? lost : failure;
    });
    photo.confirmed = { tag: photo.tag, caption: photo.caption, thumbnail_url };
    await holder.keep();
  }
}
