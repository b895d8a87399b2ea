"""The damage state, from the strains at the ends of the columns (Panyaroj 2023)."""

from typing import Any

import openseespy.opensees as ops

from codes.frame.model.layout import WAYS, Row
from codes.frame.model.strength import STEEL_MPA, bar_inset_mm, confined_core, drift_capacity, shear_left
from codes.frame.model.structure import Column, Structure

WORST_STATE = 4
SPALLING_STRAIN = 0.004
CORE_DAMAGE_STRAIN = 0.005
# The study gives no bar strains for 1 mm cracks or broken bars. These follow Priestley (2007), recalled.
WIDE_CRACK_STRAIN = 0.015
BAR_DAMAGE_STRAIN = 0.06
RUPTURE_STRAIN = 0.1
COLLAPSE_DRIFT = 0.1
# Strains are slow to read, and peak with the drift: a storey is read only above this share of its peak.
WATCHED_SHARE = 0.6


class Damage:
    """The worst so far. Call `look` after each step."""

    def __init__(self, structure: Structure, way: str) -> None:
        self.structure, self.way = structure, way
        self.state = 0
        self.cause: dict[str, Any] | None = None
        self.peak_drifts = [0.0] * len(structure.floors)
        self._yield_drifts: dict[int, float] = {}
        self._yield_strain = structure.frame["bar_mpa"] / STEEL_MPA
        self._limits = {id(row): self._limits_of(row) for row in structure.frame["columns"]}

    def look(self) -> None:
        for storey, drift in enumerate(map(abs, self.structure.drifts(self.way)), start=1):
            peak = self.peak_drifts[storey - 1] = max(self.peak_drifts[storey - 1], drift)
            if drift >= WATCHED_SHARE * peak:
                for column in self.structure.columns[storey]:
                    self._look_at(column, storey, peak)
            if drift >= COLLAPSE_DRIFT:
                self.reach(WORST_STATE, "sway", storey)

    def reach(self, state: int, mode: str, storey: int, column: Column | None = None) -> None:
        if state > self.state:
            self.state = state
            self.cause = {
                "mode": mode,
                "storey": storey,
                "column": list(column.point) if column else None,
                "short_column": bool(column and column.short),
            }

    def _limits_of(self, row: Row) -> list[tuple[int, str, float, int, float]]:
        """State, mode, how far inside the face, 1 for tension or -1, and the strain. Worst first."""
        bar, core = bar_inset_mm(row) / 1000, row["cover_mm"] / 1000
        crushing = max(confined_core(self.structure.frame, row).crushing_strain, CORE_DAMAGE_STRAIN)
        return [
            (4, "core_crushing", core, -1, crushing),
            (4, "bar_rupture", bar, 1, RUPTURE_STRAIN),
            (3, "core_damage", core, -1, CORE_DAMAGE_STRAIN),
            (3, "bar_damage", bar, 1, BAR_DAMAGE_STRAIN),
            (2, "spalling", 0.0, -1, SPALLING_STRAIN),
            (2, "wide_cracks", bar, 1, WIDE_CRACK_STRAIN),
            (1, "yield", bar, 1, self._yield_strain),
            (1, "yield", bar, -1, self._yield_strain),
        ]

    def _look_at(self, column: Column, storey: int, peak_drift: float) -> None:
        half_x, half_y = (column.section[f"size_{way}_mm"] / 2000 for way in WAYS)
        for end in ("1", "4"):
            axial, bend_x, bend_y, _, *shears = ops.eleResponse(column.element, "section", end, "deformation")
            for state, mode, inset, sign, limit in self._limits[id(column.section)]:
                if sign * axial + abs(bend_x) * (half_x - inset) + abs(bend_y) * (half_y - inset) >= limit:
                    self._yield_drifts.setdefault(column.element, max(peak_drift, 1e-9))
                    self.reach(state, mode, storey, column)
                    break
        self._look_at_shear(
            column, storey, peak_drift, [abs(each) * column.shear_rigidity_kn for each in shears]
        )

    def _look_at_shear(self, column: Column, storey: int, peak_drift: float, shears_kn: list[float]) -> None:
        yield_drift = self._yield_drifts.get(column.element)
        left = shear_left(peak_drift / yield_drift) if yield_drift else 1
        if any(own >= left * most for own, most in zip(shears_kn, column.shear_strengths_kn, strict=True)):
            self.reach(WORST_STATE, "shear", storey, column)
        elif yield_drift:
            shear = shears_kn[WAYS.index(self.way)]
            capacity = drift_capacity(self.structure.frame, column.section, self.way, shear, column.axial_kn)
            if peak_drift >= capacity * column.swaying_shares[self.way]:
                self.reach(WORST_STATE, "flexure_shear", storey, column)
