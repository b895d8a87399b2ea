"""The lines of a pier's working: each one's label, clause, formula and mark."""

from typing import Any

from codes.wording import Message, Phrase, phrase
from codes.working import Operator, Step, step

# The marks [S], [R] and [D] of docs/methods/piers.md, and a value that the user gave.
S, R, D, GIVEN = "bridge_study", "recalled", "decision", "surveyed"

DIRECTIONS = {
    "longitudinal": phrase("bridge.direction.longitudinal", "along the bridge"),
    "transverse": phrase("bridge.direction.transverse", "across the bridge"),
}
_CLAUSE = phrase("bridge.clause", "AASHTO LRFD {clause} (number recalled): {formula}")
_STATED = phrase("bridge.stated", "Stated for this pier")

# fmt: off
# Name, mark, clause, formula; then the label in English and Thai.
_ROWS = [
    ("category", S, "3.10.6", "SD1: 0.15, 0.20, 0.30",
     "Seismic performance category"),
    ("r", S, "3.10.7.1", "R",
     "Response modification factor R"),
    ("axles", S, "3.6.1.2", "HL-93",
     "Worst reaction of the truck or tandem (kN)"),
    ("impact", S, "3.6.2.1", "1 + IM",
     "Impact"),
    ("lane", S, "3.6.1.2.4", "9.3 kN/m × L / 2",
     "Reaction of the lane load (kN)"),
    ("lanes", S, "3.6.1.1.2", "n × (1.20, 1.00, 0.85, 0.65)",
     "Lanes loaded ({lanes}), with multiple presence"),
    ("ll", S, "3.6.1.3", "LL + IM",
     "Live load LL (kN)"),
    ("ll_given", GIVEN, "", "",
     "Live load LL (kN)"),
    ("n_max", S, "3.4.1", "1.25 DC + 1.5 DW + 1.4 DD + 0.5 LL",
     "Largest axial load Nmax (kN)"),
    ("n_min", S, "3.4.1", "0.90 DC + 0.65 DW + 0.25 DD",
     "Smallest axial load Nmin (kN)"),
    ("weight_extreme", S, "4.7.4.3.2c", "Nmax",
     "Seismic weight W (kN)"),
    ("weight_service", S, "4.7.4.3.2c", "DC + DW + DD + LL",
     "Seismic weight W (kN)"),
    ("columns", D, "", "Nmax / n, Nmin / n, W / n",
     "Columns sharing the load; the lines below are for one"),
    ("modulus", R, "5.4.2.4", "4800 √f'c",
     "Concrete's modulus E (MPa)"),
    ("stiffness_factor", GIVEN, "", "",
     "Effective I over gross I"),
    ("stiffness_free", S, "4.7.4.3.2c", "3 E I / h³",
     "Stiffness K {direction}, top free (kN/m)"),
    ("stiffness_fixed", S, "4.7.4.3.2c", "12 E I / h³",
     "Stiffness K {direction}, top fixed (kN/m)"),
    ("period", S, "4.7.4.3.2c", "2 pi √(W / g K)",
     "Period T {direction} (s)"),
    ("sa", "transcribed", "", "DPT 1301/1302-61: Sa(T)",
     "Spectral acceleration {direction} (g)"),
    ("shear", S, "4.7.4.3.2c", "Sa W / R",
     "Shear V {direction} (kN)"),
    ("moment_free", S, "4.7.4.3.2c", "V h",
     "Moment M {direction} (kN·m)"),
    ("moment_fixed", S, "4.7.4.3.2c", "V h / 2",
     "Moment M {direction} (kN·m)"),
    ("gross", "computed", "", "Ag",
     "Gross area (mm²)"),
    ("steel", "computed", "", "As",
     "Area of the {count} bars (mm²)"),
    ("beta1", R, "5.7.2.2", "0.85 − 0.05 (f'c − 28) / 7; 0.65–0.85",
     "Stress block factor beta1"),
    ("p0", S, "5.7.4.4", "0.85 f'c (Ag − As) + fy As",
     "Squash load P0 (kN)"),
    ("cap_tied", S, "5.7.4.4", "0.80 P0",
     "Cap on the axial strength Pn (kN)"),
    ("cap_spiral", S, "5.7.4.4", "0.85 P0",
     "Cap on the axial strength Pn (kN)"),
    ("dcr_axial", S, "5.7.4.4", "Nmax / (0.75 Pn)",
     "Axial DCR"),
    ("case", S, "3.10.8", "100% + 30%; |Mu| / |phi Mn|",
     "Flexure under {load}, with 100% {direction}"),
    ("mu", S, "3.10.8", "√(Mx² + My²)",
     "Moment Mu in the worst case (kN·m)"),
    ("axis_angle", S, "5.7.2", "Mn // Mu",
     "Direction of the compressed side (degrees)"),
    ("axis_depth", S, "5.7.2", "0.003; 0.85 f'c × beta1 c",
     "Depth c of the neutral axis (mm)"),
    ("mn", S, "5.7.4.5", "√(Mnx² + Mny²)",
     "Nominal moment Mn (kN·m)"),
    ("phi", S, "5.5.4.2.1", "0.65 + 0.15 (dt / c − 1); 0.75–0.90",
     "Resistance factor phi"),
    ("dcr_flexure", S, "5.7.4.5", "|Mu| / |phi Mn|",
     "Flexure DCR"),
    ("bresler", S, "5.7.4.5", "N (1 / Prx + 1 / Pry − 1 / phi P0)",
     "Bresler's reciprocal-load estimate (does not govern)"),
    ("bresler_low", S, "5.7.4.5", "N (1 / Prx + 1 / Pry − 1 / phi P0)",
     "Bresler's reciprocal-load estimate (unreliable at so low a load; does not govern)"),
    ("load_contour", S, "5.7.4.5", "Mux / Mrx + Muy / Mry",
     "Load-contour estimate (exponent 1, recalled; does not govern)"),
    ("vc_factor", R, "5.10.11.4.1c", "min(1, Nmin / (0.10 f'c Ag))",
     "Share k of Vc kept in a hinge"),
    ("dv", R, "5.8.2.9", "max(0.9 de, 0.72 h)",
     "Shear depth dv {direction} (mm)"),
    ("vc", R, "5.8.3.3", "k × 0.083 × 2 √f'c bv dv",
     "Concrete's shear strength Vc {direction} (kN)"),
    ("vs", R, "5.8.3.3", "Av fyt dv / s",
     "Ties' shear strength Vs {direction} (kN)"),
    ("vr", R, "5.8.3.3", "0.9 min(Vc + Vs, 0.25 f'c bv dv)",
     "Factored shear strength {direction} (kN)"),
    ("resultant", R, "3.10.8", "√(V1² + (0.3 V2)²)",
     "Resultant shear, with 100% {direction} (kN)"),
    ("hinge_free", D, "", "1.3 Mn / h",
     "Shear from a plastic hinge {direction} (kN)"),
    ("hinge_fixed", D, "", "1.3 Mn / (h / 2)",
     "Shear from a plastic hinge {direction} (kN)"),
    ("dcr_shear", R, "5.8.2.1", "Vu / phi Vn",
     "Shear DCR"),
]
# fmt: on


def _source(clause: str, formula: str) -> Message | str:
    return _CLAUSE(clause=clause, formula=formula) if clause else formula or _STATED()


_LINES: dict[str, tuple[Phrase, Message | str, str]] = {
    name: (phrase(f"bridge.step.{name}", en), _source(clause, formula), mark)
    for name, mark, clause, formula, en in _ROWS
}


def line(name: str, value: Any, operator: Operator = "", **words: Any) -> Step:
    """`words` fill the label's placeholders; `direction` is given by its key."""
    label, source, mark = _LINES[name]
    if "direction" in words:
        words["direction"] = DIRECTIONS[words["direction"]]()
    return step(label(**words), operator, value, source, mark)
