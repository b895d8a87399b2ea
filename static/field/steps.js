// A form shown one step at a time, with progress above it and Back and Next below. It suits any form kept in a Store.

import { button, el, fill, format, setText } from "./dom.js";
import { findField, goToField, linkToField, markField } from "./errors.js";

// A double tap must not answer, or send, a step that the surveyor has not yet seen.
const DOUBLE_TAP_MS = 400;

/**
 * @typedef {object} Step
 * @property {string} name
 * @property {string} title
 * @property {Content[]} content
 * @property {(draft: Draft) => string[]} [open] The keys of its questions that still have no answer.
 * @property {(draft: Draft) => boolean} [applies]
 */

/** Moves on from the step that holds `node`, if that step is still shown. @param {Element} node */
export const nextStep = (node) => node.dispatchEvent(new Event("stepdone", { bubbles: true }));

const applies = (step, draft) => step.applies?.(draft) ?? true;

/**
 * The last step holds the submit button. `check` gives the errors that stop Next on their own step.
 * @param {Store} store @param {Step[]} steps
 * @param {{submitLabel: string, check: () => FieldErrors, mayJumpToEnd?: boolean}} options
 */
export function stepper(store, steps, { submitLabel, check, mayJumpToEnd = false }) {
  const parts = steps.map((step) => {
    const count = el("span", { class: "step-count" });
    const heading = el("h2", { tabindex: -1 }, el("span", {}, step.title), " ", count);
    const section = el("section", { id: `step-${step.name}`, class: "panel step" }, heading, step.content);
    const tab = button(el("span", {}, step.title), () => show(part), { class: null, "data-step": step.name });
    section.addEventListener("reveal", () => part === current || show(part));
    section.addEventListener("stepdone", () => part === current && next(true));
    const part = { step, count, heading, section, tab };
    return part;
  });
  const last = parts.at(-1);
  // The history entry remembers the step across a reload.
  let current = parts.find(({ step }) => step.name === history.state?.step) ?? parts[0];
  const inUse = () => parts.filter((part) => part === current || applies(part.step, store.draft));
  const beside = (offset) => inUse()[inUse().indexOf(current) + offset];

  const back = button(gettext("Back"), () => show(beside(-1)), { id: "back" });
  const toEnd = button(gettext("Last step"), () => show(last, true), { id: "to-end" });
  const forward = button(gettext("Next"), () => next(), { id: "next", class: "btn btn-primary" });
  const submit = el("button", { id: "send", class: "btn btn-primary" }, submitLabel);
  const form = el(
    "fieldset",
    { id: "steps", onkeydown },
    el(
      "nav",
      { class: "step-tabs", "aria-label": gettext("Steps") },
      parts.map(({ tab }) => tab),
    ),
    parts.map(({ section }) => section),
    el("div", { class: "step-buttons" }, back, toEnd, forward, submit),
  );

  function refresh() {
    const used = inUse();
    for (const part of parts) {
      part.section.hidden = part !== current;
      part.tab.hidden = !used.includes(part);
      part.tab.setAttribute("aria-current", part === current ? "step" : "false");
      part.tab.classList.toggle("answered", part.step.open?.(store.draft).length === 0);
    }
    setText(
      current.count,
      format(gettext("%(step)s of %(all)s"), { step: used.indexOf(current) + 1, all: used.length }),
    );
    mayJumpToEnd ||= current === last;
    back.hidden = !beside(-1);
    toEnd.hidden = !mayJumpToEnd || !beside(2);
    forward.hidden = current === last;
    submit.hidden = current !== last;
  }

  function show(part, guardTaps = false) {
    current = part;
    refresh();
    history.replaceState({ step: part.step.name }, "");
    scrollTo({ top: 0, behavior: "instant" });
    part.heading.focus({ preventScroll: true });
    if (!guardTaps) return;
    form.classList.add("arriving");
    setTimeout(() => form.classList.remove("arriving"), DOUBLE_TAP_MS);
  }

  function next(answered = false) {
    const errors = Object.entries(check()).filter(([key]) => current.section.contains(findField(key)));
    for (const [key, reasons] of errors) markField(key, reasons);
    if (errors.length) goToField(errors[0][0]);
    else if (beside(1)) show(beside(1), answered || beside(1) === last);
  }

  /** Enter moves to the next question, then to the next step. Left alone, it would send a half-filled form. */
  function onkeydown(event) {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
    event.preventDefault();
    if (event.repeat) return;
    /** @type {HTMLElement[]} */
    const controls = [...current.section.querySelectorAll("input, select, textarea, [data-enter-stop]")];
    const later = controls.slice(controls.indexOf(event.target) + 1);
    const sameGroup = (control) => control.type === "radio" && control.name === event.target.name;
    const following = later.find((control) => !sameGroup(control) && !control.closest("[hidden], details:not([open])"));
    if (following) following.focus();
    else next();
  }

  store.watch(refresh);
  return form;
}

/** Links to the steps that still have an unanswered question. @param {Store} store @param {Step[]} steps */
export function unansweredNotice(store, steps) {
  const notice = el("div", { id: "open-steps", class: "notice" });
  let shown;
  store.watch((draft) => {
    const open = steps
      .filter((step) => applies(step, draft))
      .map((step) => ({ title: step.title, keys: step.open?.(draft) ?? [] }))
      .filter(({ keys }) => keys.length);
    if (shown === JSON.stringify(open)) return;
    shown = JSON.stringify(open);
    const links = open.map(({ title, keys }) => el("li", {}, linkToField(keys[0], `${title} (${keys.length})`)));
    fill(notice, open.length && [gettext("Unanswered, so recorded as unknown:"), el("ul", { class: "links" }, links)]);
  });
  return notice;
}
