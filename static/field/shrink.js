// From a chosen file to an upright JPEG small enough to keep and send. The kind is read from the content, never the name.

const LONG_SIDE_PX = 1600;
const JPEG_QUALITY = 0.82;
export const HEIC = "image/heic";
// The server's limit. It matters only for a HEIC that is kept as it came.
export const MAX_MEGABYTES = 40;
const HEVC_BRANDS = ["heic", "heix", "heim", "heis", "hevc", "hevx"];

/** `kind` is "unreadable" or "too_large". */
const unusable = (kind) => Object.assign(new Error(kind), { kind });

const bytesAt = (file, start, length) => file.slice(start, start + length).arrayBuffer();

async function isHeic(file) {
  const head = await bytesAt(file, 0, 128);
  const words = String.fromCharCode(...new Uint8Array(head)).match(/.{4}/gs) ?? [];
  if (words[1] !== "ftyp") return false;
  return words.slice(2, new DataView(head).getUint32(0) / 4).some((brand) => HEVC_BRANDS.includes(brand));
}

/** A HEIC is a row of boxes, each starting with its length. One cut short lacks some or all of its picture data. */
function isWholeHeic(buffer) {
  const view = new DataView(buffer);
  for (let start = 0; start + 16 <= buffer.byteLength; ) {
    let length = view.getUint32(start);
    if (length === 0) length = buffer.byteLength - start;
    else if (length === 1) length = Number(view.getBigUint64(start + 8));
    if (length < 8 || start + length > buffer.byteLength) return false;
    if (String.fromCharCode(...new Uint8Array(buffer, start + 4, 4)) === "mdat") return true;
    start += length;
  }
  return false;
}

async function decodeAsElement(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    return image;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** A bitmap comes first since its memory can be freed at once. Older Safari has no upright bitmaps. */
async function decode(file, heic) {
  try {
    return await createImageBitmap(file, { imageOrientation: "from-image" });
  } catch (failure) {
    if (heic || failure.name !== "InvalidStateError") return decodeAsElement(file).catch(() => null);
    return null;
  }
}

/** @param {HTMLCanvasElement} canvas */
export const penOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** @param {HTMLCanvasElement} canvas @returns {Promise<Blob>} */
export function canvasJpeg(canvas) {
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(unusable("unreadable"))), "image/jpeg", JPEG_QUALITY),
  );
}

async function redraw(picture) {
  const scale = Math.min(1, LONG_SIDE_PX / Math.max(picture.width, picture.height));
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * scale)));
  try {
    const pen = penOf(canvas);
    pen.fillStyle = "#fff"; // or a clear background would turn black
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.imageSmoothingQuality = "high";
    pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
    return await canvasJpeg(canvas);
  } finally {
    picture.close?.();
    canvas.width = canvas.height = 0; // Safari otherwise holds the pixels until it runs out
  }
}

/**
 * A JPEG; or, for a HEIC that this browser cannot decode, the original for the server to convert.
 * @param {File} file
 */
export async function shrink(file) {
  const heic = await isHeic(file);
  const picture = await decode(file, heic);
  if (picture) return redraw(picture);
  if (!heic) throw unusable("unreadable");
  if (file.size > MAX_MEGABYTES * 2 ** 20) throw unusable("too_large");
  // A copy, since Android may withdraw access to the gallery's file before it is sent.
  const content = await file.arrayBuffer();
  if (!isWholeHeic(content)) throw unusable("unreadable");
  return new Blob([content], { type: HEIC });
}
