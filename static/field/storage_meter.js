// Asks the browser to keep this site's data, and shows its answer and the room that is left.

import { el, fill, format } from "./dom.js";

const LOW_BYTES = 100e6;

function size(bytes) {
  const [unit, scale] = bytes >= 1e9 ? ["gigabyte", 1e9] : ["megabyte", 1e6];
  /** @type {Intl.NumberFormatOptions} */
  const options = { style: "unit", unit, maximumFractionDigits: 1 };
  return new Intl.NumberFormat(document.documentElement.lang, options).format(bytes / scale);
}

async function room() {
  const { usage = 0, quota } = (await navigator.storage?.estimate?.().catch(() => null)) ?? {};
  if (!quota) return el("p", { class: "mb-1" }, gettext("This browser does not say how much room is left."));
  const left = Math.max(quota - usage, 0);
  return [
    el("meter", { max: quota, value: usage, "aria-label": gettext("Storage used") }),
    el(
      "p",
      { class: "mb-1" },
      format(gettext("%(used)s used, about %(left)s left, by the browser's estimate."), {
        used: size(usage),
        left: size(left),
      }),
    ),
    left < LOW_BYTES &&
      el(
        "p",
        { class: "notice" },
        gettext("The phone is nearly full. Send your work or free some space before taking more photos."),
      ),
  ];
}

export function storageMeter() {
  const [space, protection] = [el("div"), el("p", { class: "help mb-0" })];
  const showProtection = (granted) =>
    fill(
      protection,
      granted
        ? gettext("The browser has agreed to keep your work until you remove it.")
        : gettext(
            "The browser has not promised to keep your work if space runs low. Install the app, and send your work soon.",
          ),
    );
  showProtection(false);
  // Firefox asks the user, so the answer may never come.
  navigator.storage?.persist?.().then(showProtection, () => {});
  room().then((parts) => fill(space, parts));
  return el("div", { class: "storage-meter" }, space, protection);
}
