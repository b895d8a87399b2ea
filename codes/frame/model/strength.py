"""Published formulas for columns and infill. All are recalled, not checked against the papers."""

import math
from typing import NamedTuple

from codes.frame.model.layout import ACROSS, WAYS, Bay, Frame, Layout, Row

KPA = 1000.0  # in one MPa
STEEL_MPA = 200_000.0
PEAK_STRAIN = 0.002
RESIDUAL_SHARE = 0.2
INFILL_RESIDUAL_DRIFT = 0.0188  # Sassun and others (2016)


class Core(NamedTuple):
    mpa: float
    peak_strain: float
    residual_strain: float
    crushing_strain: float


class Strut(NamedTuple):
    """Horizontal force against drift, as a ratio of the panel's height."""

    peak_kn: float
    peak_drift: float
    residual_kn: float
    residual_drift: float


def round_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def concrete_modulus_mpa(frame: Frame) -> float:
    return 4700 * math.sqrt(frame["concrete_mpa"])  # ACI 318


def bar_inset_mm(section: Row) -> float:
    """From the face to the centre of a main bar."""
    return float(section["cover_mm"] + section["tie_mm"] + section["bar_mm"] / 2)


def confined_core(frame: Frame, column: Row) -> Core:
    """Kent and Park as modified by Scott and others (1982), with their crushing strain."""
    fc, spacing = frame["concrete_mpa"], column["tie_spacing_mm"]
    sides = [column[f"size_{way}_mm"] - 2 * column["cover_mm"] for way in WAYS]
    volume = sum(column["tie_legs"] * round_area(column["tie_mm"]) / (spacing * side) for side in sides)
    gain = 1 + volume * frame["tie_mpa"] / fc
    half_lost = (3 + 0.29 * fc) / (145 * fc - 1000) + 0.75 * volume * math.sqrt(min(sides) / spacing)
    peak = PEAK_STRAIN * gain
    falling = 2 * (1 - RESIDUAL_SHARE) * max(half_lost - peak, PEAK_STRAIN / 2)
    crushing = 0.004 + 0.9 * volume * frame["tie_mpa"] / 300
    return Core(gain * fc, peak, peak + falling, crushing)


def shear_strength_kn(frame: Frame, column: Row, way: str, free_height_m: float, axial_kn: float) -> float:
    """Sezen and Moehle (2004), before yielding, for a column bent in double curvature."""
    size = column[f"size_{way}_mm"]
    area, depth = size * column[f"size_{ACROSS[way]}_mm"], 0.8 * size
    ties = column["tie_legs"] * round_area(column["tie_mm"]) * frame["tie_mpa"] / column["tie_spacing_mm"]
    tension = 0.5 * math.sqrt(frame["concrete_mpa"])
    slenderness = min(max(500 * free_height_m / depth, 2), 4)
    concrete = tension / slenderness * math.sqrt(1 + 1000 * axial_kn / (tension * area)) * 0.8 * area
    return float(ties * depth + concrete) / 1000


def shear_left(ductility: float) -> float:
    """Sezen and Moehle's k: all of the strength up to a ductility of 2, and 70% from 6."""
    return min(max(1 - 0.075 * (ductility - 2), 0.7), 1)


def drift_capacity(frame: Frame, column: Row, way: str, shear_kn: float, axial_kn: float) -> float:
    """Elwood and Moehle (2005): where a column that has yielded loses its shear strength.

    Fibres alone would let a lightly tied column sway much farther than those tested did.
    """
    fc, width = frame["concrete_mpa"], column[f"size_{ACROSS[way]}_mm"]
    area = width * column[f"size_{way}_mm"]
    ties = column["tie_legs"] * round_area(column["tie_mm"]) / (width * column["tie_spacing_mm"])
    stress, axial = 1000 * shear_kn / (0.8 * area), 1000 * axial_kn / (area * fc)
    return float(max(0.03 + 4 * ties - stress / math.sqrt(fc) / 40 - axial / 40, 0.01))


def hinge_length_m(frame: Frame, section: Row, shear_span_m: float) -> float:
    """Paulay and Priestley (1992)."""
    return float(0.08 * shear_span_m + 0.022 * section["bar_mm"] / 1000 * frame["bar_mpa"])


def opening_factor(open_share: float) -> float:
    """Al-Chaar (2002). A panel that is 60% open or more counts for nothing."""
    return 0.6 * open_share**2 - 1.6 * open_share + 1 if open_share < 0.6 else 0.0


def panel_struts(layout: Layout, bay: Bay) -> tuple[Strut, ...]:
    """The strut that acts until the panel cracks (FEMA 306), and the one after (Mainstone, in FEMA 356)."""
    frame, panel, (way, storey, _, _) = layout.frame, layout.panels[bay], bay
    length, height = layout.clear_span(bay), layout.panel_height(bay)
    opening = panel.get("opening_width_m", 0) * panel.get("opening_height_m", 0)
    thickness, share = panel["thickness_mm"] / 1000, opening_factor(opening / (length * height))
    if not share:
        return ()
    strength, angle = KPA * frame["masonry_mpa"], math.atan2(height, length)
    modulus = 550 * strength
    columns = [layout.columns[storey, end] for end in layout.ends(bay)]
    inertia = sum(each[f"size_{ACROSS[way]}_mm"] * each[f"size_{way}_mm"] ** 3 for each in columns) / 24e12
    rigidity = KPA * concrete_modulus_mpa(frame) * inertia
    relative = (modulus * thickness * math.sin(2 * angle) / (4 * rigidity * height)) ** 0.25
    width = 0.175 * (relative * layout.heights[storey - 1]) ** -0.4 * math.hypot(length, height)
    crushing_kn = share * width * thickness * strength * math.cos(angle)
    crushing_drift = strength / modulus / (math.sin(angle) * math.cos(angle))
    cracking_kpa = 2 * math.sqrt(2) * strength / 20 / (length / height + height / length)
    # The rise is a parabola, which peaks at twice the drift of its first slope.
    cracking_drift = 2 * cracking_kpa / (0.4 * modulus)
    spent_drift = max(INFILL_RESIDUAL_DRIFT, 2 * crushing_drift)
    return (
        Strut(share * cracking_kpa * thickness * length, cracking_drift, 0, crushing_drift),
        Strut(crushing_kn, crushing_drift, RESIDUAL_SHARE * crushing_kn, spent_drift),
    )
