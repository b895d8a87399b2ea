// Photos from the camera or the gallery, each with a tag and a caption.

import { fieldAttributes, options } from "./controls.js";
import { button, el, format, setText } from "./dom.js";
import { errorSlot } from "./errors.js";
import { PhotoIntake } from "./photo_intake.js";
import { photoField, photoIsSent } from "./sending.js";
import { HEIC, shrink } from "./shrink.js";
import { sketchField } from "./sketch.js";

/** @param {Store} store @param {Choice[]} tags */
export function photoFields(store, tags) {
  const intake = new PhotoIntake(store);
  return [
    el("p", { class: "help" }, gettext("Show the front, a side, the ground storey and any defect.")),
    photoList(store, intake, tags),
    sketchField(store, intake),
  ];
}

/** @param {Store} store @param {PhotoIntake} intake @param {Choice[]} tags */
export function photoList(store, intake, tags = []) {
  const list = el("div", { class: "cards" });
  const cards = new Map();
  store.watch(({ photos }) => {
    for (const [photo, card] of cards) {
      if (photos.includes(photo)) continue;
      card.discard();
      cards.delete(photo);
    }
    photos.forEach((photo, index) => {
      if (!cards.has(photo)) {
        cards.set(photo, photoCard(store, photo, tags));
        list.append(cards.get(photo).node);
      }
      cards.get(photo).refresh(index + 1);
    });
  });
  return [
    list,
    el(
      "div",
      { class: "buttons my-2" },
      // Given any file extension, older Android offers a chooser in place of the camera.
      picker(intake, gettext("Take a photo"), { id: "photo-camera", accept: "image/*", capture: "environment" }),
      picker(intake, gettext("From the gallery"), {
        id: "photo-gallery",
        accept: "image/*,.heic,.heif",
        multiple: true,
      }),
    ),
    intake.progress,
    intake.problems,
  ];
}

function picker(intake, label, attributes) {
  const onchange = () => {
    for (const file of input.files ?? []) intake.add({ name: file.name, make: () => shrink(file) });
    input.value = ""; // or choosing a file of the same name again would go unnoticed
  };
  const input = el("input", { type: "file", hidden: true, onchange, ...attributes });
  return [input, button(label, () => input.click())];
}

function photoCard(store, photo, tags) {
  const key = photoField(photo);
  const blob = store.blobs.get(photo.uid);
  const src = blob ? URL.createObjectURL(blob) : photo.confirmed?.thumbnail_url;
  const notice = (text) => el("p", { class: "help preview" }, text);
  const onerror = () => preview.replaceWith(notice(gettext("No preview on this device.")));
  const preview =
    blob?.type === HEIC
      ? notice(gettext("HEIC photo: this browser cannot show it. The server converts it when it is sent."))
      : el("img", { class: "preview", loading: "lazy", decoding: "async", src, onerror });
  const write =
    (name) =>
    ({ target }) =>
      store.edit(() => (photo[name] = target.value));
  const tag = el(
    "select",
    { name: "tag", class: "form-select", onchange: write("tag") },
    options(tags, gettext("No tag")),
  );
  const caption = el("input", {
    name: "caption",
    class: "form-control",
    value: photo.caption,
    maxlength: 1000,
    oninput: write("caption"),
  });
  tag.value = photo.tag;

  const title = el("span", { id: `label-${key}`, class: "fw-bold" });
  const state = el("span", { class: "help photo-state me-auto" });
  // A removed photo is kept until sending, so that an accidental removal can be undone.
  const remove = button("", () => store.edit(() => (photo.removed = !photo.removed)), {
    class: "btn btn-outline-danger",
  });
  const body = el(
    "div",
    { class: "pictured" },
    preview,
    el(
      "div",
      {},
      tags.length > 0 && el("label", { class: "d-block" }, gettext("What it shows"), tag),
      el("label", { class: "d-block" }, gettext("Caption"), caption),
    ),
  );
  const node = el(
    "div",
    { ...fieldAttributes(key, "", "item photo"), role: "group", "aria-labelledby": title.id },
    el("div", { class: "item-head" }, title, state, remove),
    body,
    errorSlot(key),
  );

  function refresh(number) {
    node.dataset.label = format(gettext("Photo %(number)s"), { number });
    if (preview instanceof HTMLImageElement) preview.alt = node.dataset.label;
    setText(title, node.dataset.label);
    setText(state, photo.removed ? gettext("Removed") : photoIsSent(photo) ? gettext("Sent") : gettext("Not sent yet"));
    setText(remove, photo.removed ? gettext("Put back") : gettext("Remove"));
    if (caption.value !== photo.caption) caption.value = photo.caption;
    remove.hidden = Boolean(photo.deleting);
    body.hidden = photo.removed;
  }
  function discard() {
    node.remove();
    URL.revokeObjectURL(src);
  }
  return { node, refresh, discard };
}
