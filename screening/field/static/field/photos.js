// Photos from the camera or the gallery, each with a tag and a caption.

import { fieldAttributes, options } from "./controls.js";
import { button, el, format, setText } from "./dom.js";
import { errorSlot } from "./errors.js";
import { photoField, photoIsSent } from "./sending.js";

export function photoFields(store, tags) {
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
    el("p", { class: "help" }, gettext("Show the front, a side, the ground storey and any defect.")),
    list,
    el("div", { class: "buttons mt-2" },
      picker(store, gettext("Take a photo"), { id: "photo-camera", capture: "environment" }),
      picker(store, gettext("From the gallery"), { id: "photo-gallery", multiple: true })),
  ];
}

function picker(store, label, attributes) {
  const onchange = () => {
    for (const file of input.files) store.addPhoto(file);
    input.value = ""; // or choosing a file of the same name again would go unnoticed
  };
  const input = el("input", { type: "file", accept: "image/*,.heic,.heif", hidden: true, onchange, ...attributes });
  return [input, button(label, () => input.click())];
}

function photoCard(store, photo, tags) {
  const key = photoField(photo);
  const blob = store.blobs.get(photo.uid);
  const src = blob ? URL.createObjectURL(blob) : photo.confirmed.thumbnail_url;
  const noPreview = el("p", { class: "help preview" }, gettext("No preview on this device. The file is checked when it is sent."));
  const preview = el("img", { src, class: "preview", onerror: () => preview.replaceWith(noPreview) });
  const write = (name) => ({ target }) => store.edit(() => (photo[name] = target.value));
  const tag = el("select", { name: "tag", class: "form-select", onchange: write("tag") }, options(tags, gettext("No tag")));
  const caption = el("input", { name: "caption", class: "form-control", value: photo.caption, oninput: write("caption") });
  tag.value = photo.tag;

  const title = el("span", { id: `label-${key}`, class: "fw-bold" });
  const state = el("span", { class: "help photo-state me-auto" });
  // A removed photo waits until sending, since a slip of the thumb could not be retaken back at the office.
  const remove = button("", () => store.edit(() => (photo.removed = !photo.removed)), { class: "btn btn-outline-danger" });
  const body = el("div", { class: "pictured" }, preview,
    el("div", {}, el("label", { class: "d-block" }, gettext("What it shows"), tag), el("label", { class: "d-block" }, gettext("Caption"), caption)));
  const node = el("div", { ...fieldAttributes(key, "", "item photo"), role: "group", "aria-labelledby": title.id },
    el("div", { class: "item-head" }, title, state, remove), body, errorSlot(key));

  function refresh(number) {
    node.dataset.label = preview.alt = format(gettext("Photo %(number)s"), { number });
    setText(title, preview.alt);
    setText(state, photo.removed ? gettext("Removed") : photoIsSent(photo) ? gettext("Sent") : gettext("Not sent yet"));
    setText(remove, photo.removed ? gettext("Put back") : gettext("Remove"));
    remove.hidden = Boolean(photo.deleting);
    body.hidden = photo.removed;
  }
  function discard() {
    node.remove();
    URL.revokeObjectURL(src);
  }
  return { node, refresh, discard };
}
