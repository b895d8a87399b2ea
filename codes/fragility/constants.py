"""Every constant of the storey model, with its source. None is fitted to a building's damage or median.

After changing one, raise `simulate.MODEL_VERSION`, run scripts/fit_quick_curves.py, and bring
docs/methods/storey-model.md into line.
"""

from typing import NamedTuple

MOST_STOREYS = 30


class Constant(NamedTuple):
    value: float
    provenance: str  # a key of codes.working.PROVENANCE
    source: str


_START = "The specification's starting point"
_TESTS = "Least squares on the ACI 369 column tests"
_NCREE = "NCREE's wall strengths, in Panyaroj (2023)"
_WALLS = "ASCE 41, walls controlled by shear"
_SASSUN = "Sassun and others (2016), drifts of infill panels"

TABLE: dict[str, Constant] = {
    "floor_weight_kpa": Constant(11.0, "decision", _START),
    "storey_height_m": Constant(3.0, "decision", "A usual storey, when the height is unknown"),
    "concrete_mpa": Constant(24.0, "study", "The study's frames"),
    "old_concrete_mpa": Constant(18.0, "decision", "Site-mixed concrete"),
    "old_before_year": Constant(1980, "decision", "When site-mixed concrete is assumed"),
    "column_mpa": Constant(1.0, "decision", f"{_START}; the study's shophouse gives 1,661 kN on 1.68 m²"),
    "column_yield_drift": Constant(0.0073, "study", "Where the shophouse peaks in its frame direction"),
    "column_yield_force": Constant(0.9, "decision", "Share of the peak force at yield"),
    "latest_yield": Constant(0.75, "decision", "Yield comes by this share of the drift at peak"),
    "column_top_share": Constant(0.5, "decision", "Strength left to a column that carries no weight"),
    "column_span_ratio": Constant(4.0, "decision", "Shear span over depth; near the slender tests' median"),
    "ties_pre_code": Constant(0.0011, "decision", "6 mm ties at 200 mm in a 250 mm column"),
    "ties_code": Constant(0.0028, "decision", "9 mm ties at 150 mm in a 300 mm column"),
    "ties_post_benchmark": Constant(0.0042, "decision", "9 mm ties at 100 mm in a 300 mm column"),
    "most_axial_ratio": Constant(0.9, "computed", "The highest among the column tests"),
    "peak_intercept": Constant(-2.601, "computed", _TESTS),
    "peak_axial": Constant(-1.332, "computed", _TESTS),
    "peak_ties": Constant(0.316, "computed", _TESTS),
    "peak_span": Constant(0.449, "computed", _TESTS),
    "failure_intercept": Constant(-1.586, "computed", _TESTS),
    "failure_axial": Constant(-1.128, "computed", _TESTS),
    "failure_ties": Constant(0.451, "computed", _TESTS),
    "failure_span": Constant(0.640, "computed", _TESTS),
    "residual_force": Constant(0.2, "recalled", "ASCE 41, share of strength left after failure"),
    "short_column_mpa": Constant(1.5, "recalled", "JBDPA first-level screening, very short columns"),
    "short_clear_height": Constant(0.5, "decision", "Share of the storey over which a short column is free"),
    "short_area_share": Constant(0.25, "decision", "Short columns seen but not measured"),
    "infill_mpa": Constant(0.5, "decision", _START),
    "infill_opening": Constant(0.64, "recalled", "Al-Chaar (2002), for an opening of a quarter of the panel"),
    "infill_crack_drift": Constant(0.0018, "recalled", _SASSUN),
    "infill_crack_force": Constant(0.8, "recalled", "Panagiotakos and Fardis (1996): peak 1.3 × cracking"),
    "infill_peak_drift": Constant(0.0043, "study", "Where the shophouse peaks in its wall direction"),
    "infill_residual_drift": Constant(0.0188, "recalled", _SASSUN),
    "infill_above_soft": Constant(
        0.01, "decision", "Least infill each way above a soft storey, per floor m²"
    ),
    "wall_solid_mpa": Constant(2.06, "borrowed", f"{_NCREE}: 21 kgf/cm²"),
    "wall_open_mpa": Constant(1.18, "borrowed", f"{_NCREE}: 12 kgf/cm²"),
    "wall_squat_storeys": Constant(4, "decision", "In a taller building, walls bend before they shear"),
    "wall_crack_drift": Constant(0.001, "decision", "Gives about a quarter of the uncracked stiffness"),
    "wall_crack_force": Constant(0.6, "recalled", _WALLS),
    "wall_yield_drift": Constant(0.004, "recalled", _WALLS),
    "wall_peak_drift": Constant(0.0075, "recalled", _WALLS),
    "wall_severe_drift": Constant(0.01, "recalled", _WALLS),
    "wall_failure_drift": Constant(0.02, "recalled", _WALLS),
    "torsion_drift": Constant(1.3, "recalled", "ASCE 7: edge over mean drift, between its 1.2 and 1.4"),
    "other_plan_drift": Constant(1.1, "decision", "Any other plan irregularity"),
    "pounding_drift": Constant(1.1, "decision", "Blows from a neighbour"),
    "severe_vertical_force": Constant(0.8, "recalled", "ASCE 7's weak storey"),
    "moderate_vertical_force": Constant(0.9, "decision", "Half the loss of a severe irregularity"),
    "deterioration_force": Constant(0.8, "recalled", "JBDPA's time index, 0.7 to 0.9"),
    "damping": Constant(0.025, "recalled", "ASCE 7-16, the most allowed in a nonlinear response history"),
    "beta_model": Constant(0.5, "recalled", "FEMA P-695, modelling uncertainty of a model rated poor"),
    "scale_from_period": Constant(0.8, "decision", "Records are scaled from this multiple of the period"),
    "scale_to_period": Constant(2.0, "recalled", "and up to this one, as in ASCE 7 and Eurocode 8"),
    "most_scale": Constant(4.0, "recalled", "The usual limit on scaling a real record"),
    "record_sigma": Constant(0.55, "recalled", "Scatter of ln Sa within an earthquake, NGA models"),
    "record_correlation": Constant(0.359, "recalled", "Baker and Cornell (2006), between periods"),
    "duration_s": Constant(12.0, "decision", "Strong shaking of a crustal earthquake of magnitude 6.5 to 7"),
    "basin_duration_s": Constant(40.0, "decision", "Strong shaking of a far earthquake in the Bangkok basin"),
    "duration_sigma": Constant(0.35, "decision", "Scatter of ln duration"),
}

VALUES: dict[str, float] = {name: constant.value for name, constant in TABLE.items()}
