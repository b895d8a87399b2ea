// Draws a column's section from what is typed so far. The server has the last word on what fits.
const WIDEST = 280;
const DEEPEST = 200;
const SMALLEST_BAR = 1.2;
const MOST_BARS = 800;

function shape(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const countable = (count, least) => Number.isInteger(count) && count >= least && count <= MOST_BARS;

// Bars are [across, along] the bridge, in mm from the middle.
function ring({ diameter_mm: diameter, bars: count, bar_centre_cover_mm: cover }) {
  if (!countable(count, 2)) return { bars: [] };
  const radius = diameter / 2 - cover;
  const turns = upTo(count).map((at) => (2 * Math.PI * at) / count);
  return {
    bars: turns.map((turn) => [radius * Math.sin(turn), radius * Math.cos(turn)]),
    spacing: 2 * radius * Math.sin(Math.PI / count),
  };
}

function box({ width_mm, depth_mm, bars_per_width_face: wide, bars_per_depth_face: deep, bar_centre_cover_mm: cover }) {
  if (!countable(wide, 2) || !countable(deep, 2)) return { bars: [] };
  const [x, y] = [width_mm / 2 - cover, depth_mm / 2 - cover];
  const [across, along] = [(2 * x) / (wide - 1), (2 * y) / (deep - 1)];
  const faces = upTo(wide).flatMap((at) => [y, -y].map((side) => [at * across - x, side]));
  const ends = upTo(deep - 2).flatMap((at) => [x, -x].map((side) => [side, (at + 1) * along - y]));
  return { bars: [...faces, ...ends], spacing: Math.min(across, along) };
}

/** Fills `svg`, and gives the count of bars, the steel's share and what is wrong, if anything. */
export function drawSection(svg, given) {
  const round = given.shape === "circular";
  const [width, depth] = round ? [given.diameter_mm, given.diameter_mm] : [given.width_mm, given.depth_mm];
  const { bar_mm: bar, bar_centre_cover_mm: cover } = given;
  svg.replaceChildren();
  if (!(width > 0 && depth > 0)) return { count: 0 };
  const scale = Math.min(WIDEST / width, DEEPEST / depth);
  const [w, d] = [width * scale, depth * scale];
  svg.setAttribute("viewBox", `${-w / 2 - 6} ${-d / 2 - 6} ${w + 12} ${d + 12}`);
  svg.append(shape("rect", { x: -w / 2, y: -d / 2, width: w, height: d, rx: round ? w / 2 : 0, class: "concrete" }));
  if (Math.min(width, depth) < given.smallest) return { count: 0, problem: "small" };
  if (!(bar > 0 && cover > 0)) return { count: 0 };
  if (cover >= (Math.min(width, depth) - bar) / 2) return { count: 0, problem: "cover" };
  const { bars, spacing } = round ? ring(given) : box(given);
  let problem;
  if (spacing < bar) problem = "crowded";
  else if (cover < bar / 2 + (given.tie_mm || 0)) problem = "exposed";
  const r = Math.max((bar * scale) / 2, SMALLEST_BAR);
  const look = problem ? "bar bar-wrong" : "bar";
  svg.append(...bars.map(([x, y]) => shape("circle", { cx: x * scale, cy: -y * scale, r, class: look })));
  const gross = width * depth * (round ? Math.PI / 4 : 1);
  return { count: bars.length, steel: (bars.length * Math.PI * bar ** 2) / 4 / gross, problem };
}
