// Typed numbers. The browser's own number field drops what it cannot read, so these are text fields.

export const BUDDHIST_OFFSET = 543;

const THAI_DIGITS = "๐๑๒๓๔๕๖๗๘๙";
// A comma is taken only between thousands: "2,5" could be 2.5 or two values.
const NUMBER = /^[+-]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/**
 * The number meant; undefined for an empty field, NaN for anything doubtful.
 * @param {string} text
 */
export function readNumber(text = "") {
  const plain = text
    .trim()
    .replace(/[๐-๙]/g, (digit) => String(THAI_DIGITS.indexOf(digit)))
    .replace("−", "-");
  if (plain === "") return undefined;
  const number = NUMBER.test(plain) ? Number(plain.replaceAll(",", "")) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

/** @param {number} number @param {number} decimals */
export const rounded = (number, decimals) => String(Number(number.toFixed(decimals)));

/** @param {number} year @param {string} language */
export const localYear = (year, language) => (language === "th" ? year + BUDDHIST_OFFSET : year);

/** From the date's parts, never its locale text, which on a Thai phone is in the Buddhist Era. */
export function today() {
  const now = new Date();
  return isoDate(now.getFullYear(), now.getMonth() + 1, now.getDate());
}

/** @param {...(string | number)} parts */
export const isoDate = (...parts) => parts.map((part) => String(part).padStart(2, "0")).join("-");

/** @param {string} iso */
export function isRealDate(iso) {
  const [year, month, day] = iso.split("-").map(Number);
  return new Date(year, month - 1, day).getDate() === day;
}
