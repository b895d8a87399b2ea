// Requests to the server. Anything short of a clear answer is a Failure, never a success.

const API = "/api/v1/";
const WAIT_MS = 30_000;
const PHOTO_WAIT_MS = 300_000;
const KIND_BY_STATUS = {
  400: "refused",
  401: "signed_out",
  403: "signed_out",
  404: "missing",
  409: "conflict",
  413: "too_large",
};

export class Failure extends Error {
  /** `kind` is one of KIND_BY_STATUS, "other_user", "offline" or "server"; `errors` holds reasons by field. */
  constructor(kind, errors = /** @type {FieldErrors} */ ({})) {
    super(kind);
    this.kind = kind;
    this.errors = errors;
  }
}

export class Api {
  /** Every request names `owner`, so the server refuses it if someone else has signed in meanwhile. */
  constructor(csrfCookie, owner) {
    this.owner = owner;
    this.csrfCookie = csrfCookie;
  }

  /** @param {string} uid @returns {Promise<KnownBuilding>} */
  building = (uid) => this.#confirmed(uid, "GET", `field/buildings/${uid}/`);
  /** @param {string} uid @returns {Promise<Survey>} */
  survey = (uid) => this.#confirmed(uid, "GET", `surveys/${uid}/`);
  /** @param {string} uid @param {Finished["body"]} body @returns {Promise<Survey>} */
  putSurvey = (uid, body) => this.#confirmed(uid, "PUT", `surveys/${uid}/`, JSON.stringify(body));
  /** @param {string} uid @param {InspectionBody} body @returns {Promise<FinishedInspection["reply"]>} */
  putInspection = (uid, body) => this.#confirmed(uid, "PUT", `inspections/${uid}/`, JSON.stringify(body));
  /** @param {Point} point @returns {Promise<BuildingToInspect[]>} */
  around = async ({ latitude, longitude }) =>
    (await this.#request("GET", `field/inspections/around/?latitude=${latitude}&longitude=${longitude}`)).reply ?? [];

  /**
   * The surveyor's pack, or the inspector's. Null if the one with this `etag` is still current.
   * @param {string | null} [etag] @returns {Promise<{pack: any, etag: string | null} | null>}
   */
  async pack(etag, path = "field/") {
    const { status, reply, headers } = await this.#request("GET", path, undefined, etag && { "If-None-Match": etag });
    if (status === 304) return null;
    if (reply?.user?.uid !== this.owner) throw new Failure("server");
    return { pack: reply, etag: headers.get("ETag") };
  }

  /**
   * `parent` is the path of its survey or inspection.
   * @param {string} parent @param {Photo} photo @param {Blob | null} [image]
   * @returns {Promise<{thumbnail_url: string}>}
   */
  putPhoto(parent, { uid, tag, caption }, image) {
    const body = new FormData();
    if (parent.startsWith("surveys/")) body.set("tag", tag);
    body.set("caption", caption);
    if (image) body.set("image", image, uid);
    return this.#confirmed(uid, "PUT", `${parent}/photos/${uid}/`, body);
  }

  deletePhoto = (parent, uid) => this.#delete(`${parent}/photos/${uid}/`);
  closeAssignment = (uid) => this.#delete(`assignments/${uid}/`);

  async #delete(path) {
    const { status } = await this.#request("DELETE", path);
    if (status !== 204) throw new Failure("server");
  }

  /** A Wi-Fi sign-in page also answers 200, so only a reply that names the record confirms it. */
  async #confirmed(uid, method, path, body) {
    const { reply } = await this.#request(method, path, body);
    if (reply?.uid !== uid) throw new Failure("server");
    return reply;
  }

  async #request(method, path, body, extraHeaders) {
    const headers = {
      Accept: "application/json",
      "X-CSRFToken": this.#csrfToken(),
      "X-Survey-Owner": this.owner,
      ...extraHeaders,
    };
    if (typeof body === "string") headers["Content-Type"] = "application/json";
    const signal = AbortSignal.timeout?.(body instanceof FormData ? PHOTO_WAIT_MS : WAIT_MS);
    let response;
    try {
      response = await fetch(API + path, { method, headers, body, signal, redirect: "manual", cache: "no-store" });
    } catch {
      throw new Failure("offline");
    }
    if (response.type === "opaqueredirect") throw new Failure("signed_out");
    const reply = await response.json().catch(() => null);
    const { ok, status } = response;
    if (ok || status === 304) return { status, reply, headers: response.headers };
    if (reply?.code === "other_user") throw new Failure("other_user");
    // A 400, 404 or 409 without our JSON comes from a proxy, and says nothing about the survey.
    const foreign = status === 404 ? !reply : [400, 409].includes(status) && !reply?.errors;
    throw new Failure(foreign ? "server" : (KIND_BY_STATUS[status] ?? "server"), reply?.errors);
  }

  /** Read each time: signing in again in another tab changes it. */
  #csrfToken() {
    const prefix = `${this.csrfCookie}=`;
    return (
      document.cookie
        .split("; ")
        .find((cookie) => cookie.startsWith(prefix))
        ?.slice(prefix.length) ?? ""
    );
  }
}
