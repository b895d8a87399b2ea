"""The same section, built in concreteproperties."""

from math import radians

from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.library import circular_section_by_area, rectangular_section

from codes.bridges.section import Section, bar_area

CIRCLE_SIDES = 48


def peer_section(section: Section) -> ConcreteSection:
    """Its x is our y and its y our x, so that its m_x is our longitudinal moment."""
    concrete = Concrete(
        name="concrete",
        density=2.4e-6,
        stress_strain_profile=profiles.ConcreteLinear(elastic_modulus=section.modulus_mpa),
        ultimate_stress_strain_profile=profiles.RectangularStressBlock(
            compressive_strength=section.fc_mpa, alpha=0.85, gamma=section.beta1, ultimate_strain=0.003
        ),
        flexural_tensile_strength=0,
        colour="grey",
    )
    steel = SteelBar(
        name="steel",
        density=7.85e-6,
        stress_strain_profile=profiles.SteelElasticPlastic(
            yield_strength=section.fy_mpa, elastic_modulus=200_000, fracture_strain=1
        ),
        colour="black",
    )
    if section.circular:
        geometry = circular_section_by_area(section.gross_mm2, CIRCLE_SIDES, concrete)
    else:
        geometry = rectangular_section(section.depth_mm, section.width_mm, concrete)
        geometry = geometry.shift_section(-section.width_mm / 2, -section.depth_mm / 2)
    for x, y, diameter in section.bars:
        geometry = add_bar(geometry, bar_area(diameter), steel, y, x)
    return ConcreteSection(geometry, moment_centroid=(0, 0))


def peer_moments(peer: ConcreteSection, axial_kn: float, axis_angle_deg: float) -> tuple[float, float]:
    """Longitudinal and transverse moments in kN·m, with the neutral axis at our angle."""
    result = peer.ultimate_bending_capacity(theta=-radians(axis_angle_deg), n=axial_kn * 1e3)
    return result.m_x / 1e6, result.m_y / 1e6
