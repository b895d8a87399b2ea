"""A section to scale, for pages and PDFs. `section.js` draws the same while it is typed."""

from typing import Any

from codes.bridges.diagrams import section_drawing

WIDEST, DEEPEST = 280, 200
SMALLEST_BAR = 1.2


def drawing(section: dict[str, Any]) -> dict[str, Any]:
    """Centred on 0, 0 with the bridge running up the page. Lengths are text, which is never localised."""
    found = section_drawing(section)
    scale = min(WIDEST / found["width_mm"], DEEPEST / found["depth_mm"])
    width, depth = found["width_mm"] * scale, found["depth_mm"] * scale
    lengths = {
        "width": width,
        "depth": depth,
        "left": -width / 2,
        "top": -depth / 2,
        "corner": width / 2 if found["shape"] == "circular" else 0,
        "bar": max(found["bar_mm"] * scale / 2, SMALLEST_BAR),
    }
    return {
        **found,
        **{name: f"{length:.1f}" for name, length in lengths.items()},
        "box": f"-150 {-depth / 2 - 6:.0f} 300 {depth + 12:.0f}",
        "bars": [(f"{across * scale:.1f}", f"{-along * scale:.1f}") for along, across in found["bars"]],
        "steel_percent": 100 * found["steel_ratio"],
    }
