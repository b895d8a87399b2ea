"""Fibre sections. A column's local y lies along the building's x; a beam's points up."""

from itertools import count, product

import openseespy.opensees as ops

from codes.frame.model.layout import WAYS, Frame, Row
from codes.frame.model.strength import (
    KPA,
    PEAK_STRAIN,
    RESIDUAL_SHARE,
    STEEL_MPA,
    bar_inset_mm,
    concrete_modulus_mpa,
    confined_core,
    round_area,
)

TAGS = count(1)
CORE_FIBRES = 5  # each way
BEAM_LAYERS = 8
SPALLED_STRAIN = 0.006
HARDENING = 0.01
CRACKED_TORSION = 0.1


def material(kind: str, *values: float) -> int:
    tag = next(TAGS)
    ops.uniaxialMaterial(kind, tag, *map(float, values))
    return tag


def shear_rigidity_kn(frame: Frame, column: Row) -> float:
    return float(0.4 * concrete_modulus_mpa(frame) * column["size_x_mm"] * column["size_y_mm"] / 1200)


def column_section(frame: Frame, column: Row) -> int:
    core, fc = confined_core(frame, column), KPA * frame["concrete_mpa"]
    peak = KPA * core.mpa
    inside = material("Concrete01", -peak, -core.peak_strain, -RESIDUAL_SHARE * peak, -core.residual_strain)
    cover = material("Concrete01", -fc, -PEAK_STRAIN, 0, -SPALLED_STRAIN)
    steel = bar_steel(frame)
    y, z = (column[f"size_{way}_mm"] / 2000 for way in WAYS)
    core_y, core_z = (half - column["cover_mm"] / 1000 for half in (y, z))
    tag = fibre_section(frame, 2 * y, 2 * z)
    ops.patch("rect", inside, CORE_FIBRES, CORE_FIBRES, -core_y, -core_z, core_y, core_z)
    ops.patch("rect", cover, 1, CORE_FIBRES, core_y, -z, y, z)
    ops.patch("rect", cover, 1, CORE_FIBRES, -y, -z, -core_y, z)
    ops.patch("rect", cover, CORE_FIBRES, 1, -core_y, core_z, core_y, z)
    ops.patch("rect", cover, CORE_FIBRES, 1, -core_y, -z, core_y, -core_z)
    bar_y, bar_z = (half - bar_inset_mm(column) / 1000 for half in (y, z))
    last_y, last_z = column["bars_x"] - 1, column["bars_y"] - 1
    for i, j in product(range(last_y + 1), range(last_z + 1)):
        if i in (0, last_y) or j in (0, last_z):
            place = bar_y * (2 * i / last_y - 1), bar_z * (2 * j / last_z - 1)
            ops.fiber(*place, round_area(column["bar_mm"] / 1000), steel)
    return tag


def with_shear_springs(section: int, rigidity_kn: float, strengths_kn: list[float]) -> int:
    """A force-based member has one shear along its length, so these act as springs in series with it."""
    along_x, along_y = (material("Steel01", each, rigidity_kn, HARDENING) for each in strengths_kn)
    tag = next(TAGS)
    ops.section("Aggregator", tag, along_x, "Vy", along_y, "Vz", "-section", section)
    return tag


def beam_section(frame: Frame, beam: Row) -> int:
    fc = KPA * frame["concrete_mpa"]
    concrete = material("Concrete01", -fc, -PEAK_STRAIN, -RESIDUAL_SHARE * fc, -3 * SPALLED_STRAIN)
    steel = bar_steel(frame)
    y, z, inset = beam["depth_mm"] / 2000, beam["width_mm"] / 2000, bar_inset_mm(beam) / 1000
    fibres = fibre_section(frame, 2 * y, 2 * z)
    ops.patch("rect", concrete, BEAM_LAYERS, 2, -y, -z, y, z)
    for (up, bars), side in product(((1, beam["top_bars"]), (-1, beam["bottom_bars"])), (1, -1)):
        ops.fiber(up * (y - inset), side * (z - inset), bars / 2 * round_area(beam["bar_mm"] / 1000), steel)
    # A cracked beam lengthens. Without this soft spring the rigid floor would squeeze it into false strength.
    release, tag = material("Elastic", 100), next(TAGS)
    ops.section("Aggregator", tag, release, "P", "-section", fibres)
    return tag


def bar_steel(frame: Frame) -> int:
    return material("Steel02", KPA * frame["bar_mpa"], KPA * STEEL_MPA, HARDENING, 18, 0.925, 0.15)


def fibre_section(frame: Frame, depth: float, width: float) -> int:
    thin, thick = sorted((depth, width))
    torsion = thick * thin**3 * (1 / 3 - 0.2 * thin / thick)
    tag = next(TAGS)
    ops.section("Fiber", tag, "-GJ", CRACKED_TORSION * 0.4 * KPA * concrete_modulus_mpa(frame) * torsion)
    return tag


def column_integration(section: int, length_m: float, hinge_m: float) -> int:
    """Each end section stands for one hinge length. The inner two sit where an elastic member is exact."""
    end = min(hinge_m / length_m, 0.15)
    inner = ((1 / 12 - end / 2) / (1 - 2 * end)) ** 0.5
    places, weights = (0.0, 0.5 - inner, 0.5 + inner, 1.0), (end, 0.5 - end, 0.5 - end, end)
    tag = next(TAGS)
    ops.beamIntegration("UserDefined", tag, 4, *[section] * 4, *places, *weights)
    return tag
