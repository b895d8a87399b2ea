"""Draw the home-screen icons, after the logo: `python -m scripts.app_icons`"""

from pathlib import Path

from PIL import Image, ImageDraw

FOLDER = Path(__file__).resolve().parent.parent / "static/field/icons"
# The logo's two strokes, on its grid of 32.
STROKES = {
    "#ffffff": [(9, 21), (9, 8), (18, 8), (18, 13), (23, 13), (23, 21)],
    "#ffc857": [(3, 24), (10, 24), (12.5, 20), (16, 28), (19, 22), (20.5, 24), (29, 24)],
}
# Pixels, and the share of them that the logo fills. A launcher may crop a maskable icon to a circle of 80%.
ICONS = {"192": (192, 0.9), "512": (512, 0.9), "maskable": (512, 0.68), "apple-touch": (180, 0.82)}
CANVAS = 2048


def icon(size: int, share: float) -> Image.Image:
    image = Image.new("RGB", (CANVAS, CANVAS), "#12304f")
    pen, scale = ImageDraw.Draw(image), CANVAS * share / 32
    for colour, stroke in STROKES.items():
        points = [(CANVAS / 2 + (x - 16) * scale, CANVAS / 2 + (y - 17.5) * scale) for x, y in stroke]
        pen.line(points, fill=colour, width=round(2.2 * scale))
        for point in points:
            pen.circle(point, 1.1 * scale, fill=colour)
    return image.resize((size, size), Image.Resampling.BOX).quantize(32)


if __name__ == "__main__":
    for name, shape in ICONS.items():
        icon(*shape).save(FOLDER / f"{name}.png", optimize=True)
