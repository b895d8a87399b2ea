// A plan drawn with a finger. Its strokes live in the draft, and it is sent as a photo tagged "sketch".

import { fold } from "./controls.js";
import { button, el, setText } from "./dom.js";
import { canvasJpeg, penOf } from "./shrink.js";

const SIDE = 1000;
const GRID = 50;
const KEEP_EVERY_MS = 250;

/** @param {Sketch | null} cleared @returns {Sketch} */
const blankSketch = (cleared = null) => ({ strokes: [], changed: false, photo: null, cleared });

function line(pen, points, colour, width) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "round", lineJoin: "round" });
  pen.beginPath();
  pen.moveTo(points[0][0] + 0.01, points[0][1]); // so that a tap leaves a dot
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
}

function paint(canvas, strokes) {
  const pen = penOf(canvas);
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, SIDE, SIDE);
  for (let at = GRID; at < SIDE; at += GRID) {
    line(
      pen,
      [
        [at, 0],
        [at, SIDE],
      ],
      "#d3dce6",
      2,
    );
    line(
      pen,
      [
        [0, at],
        [SIDE, at],
      ],
      "#d3dce6",
      2,
    );
  }
  line(
    pen,
    [
      [50, 950],
      [200, 950],
      [180, 936],
      [200, 950],
      [180, 964],
    ],
    "#17558f",
    5,
  );
  line(
    pen,
    [
      [50, 950],
      [50, 800],
      [36, 820],
      [50, 800],
      [64, 820],
    ],
    "#17558f",
    5,
  );
  Object.assign(pen, { fillStyle: "#17558f", font: "bold 48px sans-serif", textAlign: "center" });
  pen.fillText("x", 228, 963);
  pen.fillText("y", 50, 775);
  for (const stroke of strokes) line(pen, stroke, "#14202c", 7);
  return canvas;
}

/** Follows one finger, so that a resting palm draws nothing. */
function followFinger(canvas, { start, extend, end }) {
  let finger = null;
  const pointAt = ({ clientX, clientY }) => {
    const box = canvas.getBoundingClientRect();
    return [(clientX - box.left) / box.width, (clientY - box.top) / box.height].map((share) =>
      Math.round(Math.min(1, Math.max(0, share)) * SIDE),
    );
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (finger !== null || event.button !== 0 || canvas.closest("fieldset:disabled")) return;
    finger = event.pointerId;
    canvas.setPointerCapture(finger);
    start(pointAt(event));
  });
  canvas.addEventListener("pointermove", (event) => event.pointerId === finger && extend(pointAt(event)));
  for (const type of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(type, (event) => {
      if (event.pointerId !== finger) return;
      finger = null;
      end();
    });
  }
}

/** @param {Store} store @param {import("./photo_intake.js").PhotoIntake} intake */
export function sketchField(store, intake) {
  const canvas = el("canvas", {
    id: "sketch",
    width: SIDE,
    height: SIDE,
    role: "img",
    "aria-label": gettext("Plan sketch"),
  });
  const current = () => store.draft.sketch ?? blankSketch();
  const isUnsaved = () => current().changed && current().strokes.length > 0;
  const change = (action) =>
    store.edit((draft) => {
      draft.sketch = current();
      draft.sketch.changed = true;
      action(draft.sketch);
    });

  let stroke, keptAt;
  followFinger(canvas, {
    start(point) {
      stroke = [point];
      keptAt = performance.now();
      change(({ strokes }) => strokes.push(stroke));
    },
    extend(point) {
      line(penOf(canvas), [stroke.at(-1), point], "#14202c", 7);
      stroke.push(point);
      if (performance.now() - keptAt < KEEP_EVERY_MS) return;
      keptAt = performance.now();
      change(() => {});
    },
    end: () => change(() => {}),
  });

  let saving = false;
  async function saveAsPhoto() {
    if (saving || !isUnsaved()) return;
    saving = true;
    const sketch = current();
    const drawn = JSON.stringify(sketch.strokes);
    const make = () => canvasJpeg(paint(el("canvas", { width: SIDE, height: SIDE }), JSON.parse(drawn)));
    const onKept = (photo) =>
      store.edit(({ photos }) => {
        const earlier = photos.find(({ uid }) => uid === sketch.photo);
        if (earlier) {
          earlier.removed = true;
          photo.caption = earlier.caption;
        }
        Object.assign(sketch, { photo: photo.uid, changed: JSON.stringify(sketch.strokes) !== drawn });
      });
    await intake.add({ name: gettext("Plan sketch"), make, tag: "sketch", onKept, canRetry: false });
    saving = false;
  }
  intake.beforeSending = saveAsPhoto;

  const undo = button(
    gettext("Undo"),
    () => {
      if (current().strokes.length) change(({ strokes }) => strokes.pop());
      else store.edit((draft) => (draft.sketch = current().cleared));
    },
    { id: "sketch-undo" },
  );
  const clear = button(gettext("Clear"), () => store.edit((draft) => (draft.sketch = blankSketch(draft.sketch))), {
    id: "sketch-clear",
  });
  const save = button(gettext("Save as a photo"), saveAsPhoto, { id: "sketch-save" });
  const state = el("p", { id: "sketch-state", class: "help mt-1", role: "status" });
  const section = fold(
    gettext("Draw a plan sketch"),
    el(
      "p",
      { class: "help mb-0" },
      gettext(
        "Draw the ground storey from above, using the same x and y as for the walls. A photo of a sketch on paper serves as well: tag it “Plan sketch”.",
      ),
    ),
    canvas,
    el("div", { class: "buttons" }, undo, clear, save),
    state,
  );
  section.id = "section-sketch";
  section.open = current().strokes.length > 0;

  let painted;
  // Not while folded: a canvas this large slows the opening of every form.
  function repaint() {
    const { strokes } = current();
    if (!section.open || painted === strokes.length) return;
    paint(canvas, strokes);
    painted = strokes.length;
  }
  section.addEventListener("toggle", repaint);
  store.watch(() => {
    const { strokes, cleared } = current();
    repaint();
    undo.disabled = !strokes.length && !cleared;
    clear.disabled = !strokes.length;
    save.disabled = !isUnsaved();
    setText(
      state,
      !strokes.length
        ? ""
        : isUnsaved()
          ? gettext("It will be added to the photos when you send.")
          : gettext("Saved with the photos."),
    );
  });
  return section;
}
