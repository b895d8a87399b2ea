// Takes pictures into the draft one at a time: a decoded 12-megapixel photo alone needs 48 MB.

import { button, el, format, setText } from "./dom.js";
import { MAX_MEGABYTES } from "./shrink.js";

function problemText(kind, name) {
  const wording = {
    full: gettext(
      "This device is full, so “%(name)s” was not added. Your answers are still here. Free some space and try again.",
    ),
    too_large: gettext("“%(name)s” was not added: it is larger than %(megabytes)s MB."),
    unreadable: gettext(
      "“%(name)s” was not added: it is not a whole picture that can be read. Use JPEG, PNG, WebP or HEIC.",
    ),
  };
  return format(wording[kind] ?? gettext("“%(name)s” could not be added. Try again."), {
    name,
    megabytes: MAX_MEGABYTES,
  });
}

/**
 * @typedef {object} Picture
 * @property {string} name Shown if it cannot be added.
 * @property {() => Promise<Blob>} make
 * @property {string} [tag]
 * @property {(photo: Photo) => void} [onKept]
 * @property {boolean} [canRetry]
 */

export class PhotoIntake {
  progress = el("p", { id: "photo-progress", class: "fw-bold mb-0", role: "status" });
  problems = el("div", { id: "photo-problems", role: "alert", tabindex: -1 });
  /** Called as the form is submitted, to add what is not a photo yet. */
  beforeSending = () => {};
  #store;
  #queue = Promise.resolve();
  #waiting = 0;
  #failures = 0;
  #holding = false;

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
    document.addEventListener("submit", (event) => this.#holdSubmit(event), { capture: true });
  }

  /** @param {Picture} picture */
  add(picture) {
    this.#count(1);
    this.#queue = this.#queue.then(() => this.#keep(picture)).finally(() => this.#count(-1));
    return this.#store.hold(this.#queue);
  }

  /** @param {Picture} picture */
  async #keep({ name, make, tag = "", onKept, canRetry = true }) {
    try {
      const photo = await this.#store.addPhoto(await make(), { tag });
      onKept?.(photo);
    } catch ({ kind }) {
      this.#failures += 1;
      // The camera saves no copy, so the file is kept in memory for another try.
      const retry = () => {
        problem.remove();
        this.add({ name, make, tag, onKept });
      };
      const problem = el(
        "div",
        { class: "alert alert-danger text-break" },
        el("p", { class: "mb-2" }, problemText(kind, name)),
        el(
          "div",
          { class: "buttons" },
          canRetry && !["unreadable", "too_large"].includes(kind) && button(gettext("Try again"), retry),
          button(gettext("Dismiss"), () => problem.remove()),
        ),
      );
      this.problems.append(problem);
    }
  }

  #count(change) {
    this.#waiting += change;
    setText(
      this.progress,
      this.#waiting ? format(gettext("Preparing photos: %(count)s left"), { count: this.#waiting }) : "",
    );
  }

  /** Submits again once every picture is in the draft. If one fails meanwhile, the surveyor is shown that instead. */
  async #holdSubmit(event) {
    const form = event.target;
    if (!form.contains(this.progress)) return;
    if (!this.#holding) this.beforeSending();
    if (!this.#waiting) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.progress.scrollIntoView({ behavior: "instant", block: "nearest" });
    if (this.#holding) return;
    this.#holding = true;
    const failures = this.#failures;
    while (this.#waiting) await this.#queue;
    if (this.#failures > failures) this.problems.focus();
    else form.requestSubmit(event.submitter?.isConnected ? event.submitter : undefined);
    this.#holding = false;
  }
}
