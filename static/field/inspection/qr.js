// A QR code (ISO/IEC 18004) for a notice's address: always version 6, in byte mode, with mask 0.
// Scripts come from Python packages, and we found none that carries an encoder.

const SIZE = 41;
// From the level that survives most damage (Q, M, L). `format` names the level and the mask.
const LEVELS = [
  { blocks: 4, data: 19, checks: 24, format: 0x355f },
  { blocks: 4, data: 27, checks: 16, format: 0x5412 },
  { blocks: 2, data: 68, checks: 18, format: 0x77c4 },
];

const range = (length) => [...Array(length).keys()];
const binary = (bytes) => bytes.map((byte) => byte.toString(2).padStart(8, "0")).join("");

/** Multiplication in the field of 256 elements. */
function times(a, b) {
  return b ? (b & 1 ? a : 0) ^ times((a << 1) ^ (a & 0x80 ? 0x11d : 0), b >> 1) : 0;
}

/** Reed-Solomon: the remainder of the block, divided by (x - 1)(x - 2)(x - 4)... */
function checkBytes(block, count) {
  let divisor = [1];
  for (let root = 1; divisor.length <= count; root = times(root, 2)) {
    divisor = [...divisor, 0].map((term, at, terms) => term ^ times(terms[at - 1] ?? 0, root));
  }
  let rest = Array(count).fill(0);
  for (const byte of block) {
    const lead = byte ^ rest[0];
    rest = range(count).map((at) => (rest[at + 1] ?? 0) ^ times(divisor[at + 1], lead));
  }
  return rest;
}

function bitsOf(bytes, { blocks, data, checks }) {
  const message = `0100${binary([bytes.length, ...bytes])}0000`.match(/.{8}/g).map((bits) => Number.parseInt(bits, 2));
  const padded = [...message, ...range(blocks * data - message.length).map((at) => (at % 2 ? 0x11 : 0xec))];
  const parts = range(blocks).map((at) => padded.slice(at * data, (at + 1) * data));
  const interleaved = (lists) => lists[0].flatMap((_, at) => lists.map((list) => list[at]));
  return binary([...interleaved(parts), ...interleaved(parts.map((part) => checkBytes(part, checks)))]);
}

/** All but the message, whose places are left undefined. */
function fixedPatterns(format) {
  const rows = range(SIZE).map(() => Array(SIZE));
  function rings(column, row, radius, darkRings) {
    for (const y of range(SIZE)) {
      for (const x of range(SIZE)) {
        const ring = Math.max(Math.abs(x - column), Math.abs(y - row));
        if (ring <= radius) rows[y][x] = darkRings.includes(ring);
      }
    }
  }
  for (const at of range(SIZE)) rows[6][at] = rows[at][6] = at % 2 === 0;
  rings(3, 3, 4, [0, 1, 3]);
  rings(SIZE - 4, 3, 4, [0, 1, 3]);
  rings(3, SIZE - 4, 4, [0, 1, 3]);
  rings(SIZE - 7, SIZE - 7, 2, [0, 2]);
  const down = [0, 1, 2, 3, 4, 5, 7, 8, ...range(7).map((at) => SIZE - 7 + at)];
  const across = [...range(8).map((at) => SIZE - 1 - at), 7, 5, 4, 3, 2, 1, 0];
  for (const bit of range(15)) rows[down[bit]][8] = rows[8][across[bit]] = Boolean((format >> bit) & 1);
  rows[SIZE - 8][8] = true;
  return rows;
}

/** @param {string} text @returns {boolean[][] | null} Rows of dark modules. Null past 134 bytes. */
export function qrModules(text) {
  const bytes = [...new TextEncoder().encode(text)];
  const level = LEVELS.find(({ blocks, data }) => bytes.length + 2 <= blocks * data);
  if (!level) return null;
  const rows = fixedPatterns(level.format);
  const bits = [...bitsOf(bytes, level)];
  // The message snakes up and down from the right, two columns at a time, and skips column 6.
  const columns = range(SIZE).filter((x) => x !== 6);
  for (let upward = true; columns.length; upward = !upward) {
    const pair = columns.splice(-2).reverse();
    for (const y of upward ? range(SIZE).reverse() : range(SIZE)) {
      for (const x of pair) rows[y][x] ??= (bits.shift() === "1") !== ((x + y) % 2 === 0);
    }
  }
  return rows;
}
