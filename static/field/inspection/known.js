// What the phone knows: the inspector's cards, their own inspections, and from both the notice on a building.

import { forgetCalls, keepCalls, loadCalls } from "../callers.js";
import { asInspector, loadNote, loadRecords, saveNote } from "../device.js";
import { needsSignIn, noteContact } from "../pack.js";
import { isMilder } from "./rules.js";

/** The newest pack that a full phone could not keep. It still serves this page. */
let unkept;
let refreshing = Promise.resolve();

const keptCards = async (user) => unkept ?? (await loadNote(asInspector(user), "cards").catch(() => null));

/** The oldest first. @param {string} user @returns {Promise<OwnInspection[]>} */
async function ownInspections(user) {
  // In this order, one that is sent between the two reads is found twice, and not missed.
  const records = await loadRecords(asInspector(user)).catch(() => []);
  const sent = (await loadNote(asInspector(user), "inspected").catch(() => null)) ?? [];
  const queued = records
    .filter(({ id, finished }) => finished && !sent.some((each) => each.id === id))
    .map((record) => ({ ...record.finished, id: record.id, record }));
  return [...sent.reverse(), ...queued.sort((a, b) => a.at - b.at)];
}

/** One at a time, so that a slow reply cannot bring back a withdrawn card. @param {string} user @param {Api} api */
export function refreshCards(user, api) {
  refreshing = refreshing.then(() => fetchCards(user, api)).catch(console.warn);
  return refreshing;
}

async function fetchCards(user, api) {
  const [before, calls] = [await keptCards(user), loadCalls(user)];
  const knew = (await ownInspections(user)).filter(({ stored }) => stored).map(({ uid }) => uid);
  let fresh;
  try {
    fresh = await api.pack(calls && before?.etag, "field/inspections/");
  } catch ({ kind = "server" }) {
    if (needsSignIn(kind)) forgetCalls();
    return noteContact(user, kind);
  }
  keepCalls(user, fresh ? Object.fromEntries(fresh.pack.cards.map((card) => [card.uid, card.calls])) : calls);
  for (const card of fresh?.pack.cards ?? []) delete card.calls;
  const cards = { ...(fresh ?? before), knew };
  unkept = cards;
  await saveNote(asInspector(user), "cards", cards).then(() => (unkept = null), console.warn);
  await noteContact(user, null);
}

/** @param {Card} card @returns {Target} */
export const targetOfCard = ({ uid, building, collapse_reported, name, latitude, longitude, response, standing }) => ({
  uid: building ?? uid,
  case: uid,
  collapse_reported,
  name,
  latitude,
  longitude,
  response,
  standing,
});

/** @param {OwnInspection} own @returns {Target} */
export const targetOfOwn = ({ body, reply }) => ({
  ...body.building,
  uid: reply?.building ?? body.building.uid,
  case: body.case,
  response: body.response,
});

/** @param {OwnInspection} own */
export const isRefused = ({ record }) => record?.problem?.kind === "refused";

export class Known {
  /** @param {string} user */
  static async load(user) {
    const [cards, own] = await Promise.all([keptCards(user), ownInspections(user)]);
    return new Known(cards, own);
  }

  /** @param {Notes["cards"] | null} cards @param {OwnInspection[]} own */
  constructor(cards, own) {
    this.pack = cards?.pack;
    this.knew = new Set(cards?.knew);
    this.own = own;
    this.responses = this.pack?.responses ?? [];
    const listed = [...(this.pack?.buildings ?? []), ...(this.pack?.cards ?? []).map(targetOfCard)];
    /** @type {Map<string, Target>} */
    this.targets = new Map([...own.map(targetOfOwn), ...listed].map((target) => [target.uid, target]));
  }

  /** Without those inspected since the server listed them. */
  get cards() {
    const isDone = (own) => !this.knew.has(own.uid) && !isRefused(own);
    return (this.pack?.cards ?? []).filter((card) => !this.ownOf(targetOfCard(card)).some(isDone));
  }

  /** @param {Target} target */
  ownOf(target) {
    return this.own.filter(
      ({ body, reply }) =>
        [body.building.uid, reply?.building].includes(target.uid) || (!reply && body.case && body.case === target.case),
    );
  }

  /**
   * The server's last word, and on top of it what this phone has done since.
   * @param {Target} target @returns {Standing}
   */
  standingOf(target) {
    const told = this.targets.get(target.uid)?.standing ?? target.standing;
    const own = this.ownOf(target);
    /** @type {Standing} */
    let standing = told ?? { notice: "", seen: [] };
    const isNews = ({ uid }) => !told || !(this.knew.has(uid) || told.seen.includes(uid));
    for (const { uid, body, reply } of own.filter(isNews)) {
      const { notice, inspected_at, restrictions } = body;
      const seen = [...standing.seen, uid];
      const sawAll = standing.seen.every((other) => body.seen.includes(other));
      if (reply)
        standing = { ...(reply.standing.notice === notice && { inspected_at, restrictions }), ...reply.standing };
      else if (sawAll || isMilder(standing.notice, notice)) standing = { notice, inspected_at, restrictions, seen };
      else standing = { ...standing, disputed: standing.disputed || notice !== standing.notice, seen };
    }
    return { ...standing, seen: [...new Set([...standing.seen, ...own.map(({ uid }) => uid)])] };
  }

  /** Whether its sheet still says what stands. @param {OwnInspection} own */
  stands(own) {
    const { notice, restrictions } = this.standingOf(targetOfOwn(own));
    const replaced = this.own.some(({ body }) => body.seen.includes(own.uid));
    // Another inspector's yellow may add restrictions that this sheet lacks. A red already keeps everyone out.
    return !replaced && notice === own.body.notice && (notice === "red" || restrictions === own.body.restrictions);
  }
}
