"""The hazard at a site, after DPT 1301/1302-61 (มยผ. 1301/1302-61). Accelerations are in g."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypedDict

from codes.thailand.places import DISTRICTS, PROVINCES, districts_of, place_name
from codes.thailand.position import derived_district, place_of
from codes.thailand.tables import read_table
from codes.wording import Message, phrase
from codes.working import Assumption, Step, step

SS_POINTS = (0.25, 0.5, 0.75, 1.0, 1.25)
FA = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
S1_POINTS = (0.1, 0.2, 0.3, 0.4, 0.5)
FV = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2.0, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}

_SS = phrase("site.ss", "Ss, rock acceleration at 0.2 s (g)")
_S1 = phrase("site.s1", "S1, rock acceleration at 1 s (g)")
_FA = phrase("site.fa", "Fa for soil {soil}")
_FV = phrase("site.fv", "Fv for soil {soil}")
_DESIGN_LEVEL = phrase("hazard.design_level", "From the maximum to the design earthquake")
_TO_DESIGN_LEVEL = step(_DESIGN_LEVEL(), "×", 2 / 3, "⅔", "transcribed")
_SDS = phrase("site.sds", "SDS, design acceleration at 0.2 s (g)")
_SD1 = phrase("site.sd1", "SD1, design acceleration at 1 s (g)")
_ZONE = phrase("site.basin_zone", "Bangkok basin zone")
_STATED = phrase("site.stated", "Stated for this site")
_ROCK_TABLE = phrase("site.rock_table", "DPT 1301/1302-61, Table 1.4-1: {district}")
_ZONE_MAP = phrase("site.zone_map", "DPT 1301/1302-61, Figure 1.4-5: {district}")
_BASIN_TABLE = phrase("site.basin_table", "DPT 1301/1302-61, Table 1.4-5")
_SOIL_TABLE = phrase("site.soil_table", "DPT 1301/1302-61, site coefficients")
_SOIL_UNKNOWN = phrase("site.soil_unknown", "The soil is unknown, so the site's hazard uses class {soil}.")
_SOIL_F = phrase(
    "site.soil_f",
    "Soil F needs a site study. Until there is one, it is treated as soil E (our own decision).",
)
_NO_DISTRICT = phrase(
    "site.no_district",
    "The district is unknown, so the hazard is that of {used}, the highest in {province} (our own decision).",
)
_DERIVED_DISTRICT = phrase(
    "site.derived_district", "No district is stated, so {district} is derived from the position."
)
_NO_ROW = phrase(
    "site.no_row",
    "The standard does not list {district}, so the hazard is that of {used}, the highest in {province} "
    "(our own decision).",
)
_DOUBTFUL_ZONE = phrase(
    "site.doubtful_zone",
    "The standard lists {district} in basin zone {zone}, but its map seems to leave the district outside.",
)
_THA_RUEA = "1402"


class Site(TypedDict):
    ss: float | None
    s1: float | None
    basin_zone: int | None
    soil: str
    sds: float
    sd1: float
    steps: list[Step]
    assumed: list[Assumption]


class Hazard(NamedTuple):
    """Rock accelerations or a basin zone, never both."""

    ss: float = 0.0
    s1: float = 0.0
    basin_zone: int | None = None


def _read_basin_spectra() -> dict[int, dict[float, float]]:
    spectra: dict[int, dict[float, float]] = {}
    for row in read_table("bangkok_basin_spectra.csv"):
        if (row["method"], row["damping_percent"]) == ("equivalent_static", "5"):
            spectra.setdefault(int(row["basin_zone"]), {})[float(row["period_s"])] = float(row["sa_g"])
    return spectra


# Zone to {period in s: Sa}, equivalent static at 5% damping, periods rising.
BASIN_SPECTRA = _read_basin_spectra()

DISTRICT_HAZARD: dict[str, Hazard] = {
    row["district_code"]: Hazard(float(row["ss"]), float(row["s1"]))
    for row in read_table("thai_hazard_districts.csv")
} | {
    row["district_code"]: Hazard(basin_zone=int(row["basin_zone"]))
    for row in read_table("bangkok_basin_districts.csv")
}


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Straight lines between points, held level beyond the ends."""
    after = bisect_right(xs, x)
    if after == 0:
        return ys[0]
    if after == len(xs):
        return ys[-1]
    before = after - 1
    return ys[before] + (ys[after] - ys[before]) * (x - xs[before]) / (xs[after] - xs[before])


def site_coefficients(ss: float, s1: float, soil: str) -> tuple[float, float]:
    """Fa and Fv. Soil F has none of its own and takes soil E's."""
    row = "E" if soil == "F" else soil
    return interpolate(ss, SS_POINTS, FA[row]), interpolate(s1, S1_POINTS, FV[row])


def design_accelerations(ss: float, s1: float, soil: str) -> tuple[float, float]:
    """SDS = ⅔ Fa Ss and SD1 = ⅔ Fv S1."""
    fa, fv = site_coefficients(ss, s1, soil)
    return 2 * fa * ss / 3, 2 * fv * s1 / 3


def site_for(facts: Mapping[str, Any]) -> Site | None:
    """The site of a building with these clean facts; None when they say nothing of where it is.

    The steps and assumptions inside are shared between calls: do not change them.
    """
    soil = facts.get("soil")
    province, district = place_of(facts)
    if facts.get("ss") is not None:
        site = _site(Hazard(facts["ss"], facts["s1"]), soil, None)
    elif facts.get("basin_zone") is not None:
        site = _site(Hazard(basin_zone=int(facts["basin_zone"])), soil, None)
    elif province:
        site = _site_of_place(province, district, soil).copy()
        site["steps"], site["assumed"] = list(site["steps"]), list(site["assumed"])
    else:
        return None
    if derived := derived_district(facts):
        text = _DERIVED_DISTRICT(district=place_name(DISTRICTS[derived]))
        site["assumed"].append({"fact": "district", "value": derived, "text": text})
    return site


@lru_cache(maxsize=8192)
def _site_of_place(province: str, district: str | None, soil: str | None) -> Site:
    used = district if district and district in DISTRICT_HAZARD else _most_hazardous_district(province)
    site = _site(DISTRICT_HAZARD[used], soil, used)
    used_name = place_name(DISTRICTS[used])
    if used != district:
        names = {"used": used_name, "province": place_name(PROVINCES[province])}
        text = (
            _NO_ROW(district=place_name(DISTRICTS[district]), **names) if district else _NO_DISTRICT(**names)
        )
        site["assumed"].insert(0, {"fact": "district", "value": used, "text": text})
    elif used == _THA_RUEA:
        text = _DOUBTFUL_ZONE(district=used_name, zone=site["basin_zone"])
        site["assumed"].insert(0, {"fact": "basin_zone", "value": site["basin_zone"], "text": text})
    return site


def _most_hazardous_district(province: str) -> str:
    """The highest SDS on soil D, and the lowest code on a tie."""
    listed = [each.code for each in districts_of(province) if each.code in DISTRICT_HAZARD]
    return min(listed, key=lambda code: (-round(_site(DISTRICT_HAZARD[code], "D", code)["sds"], 9), code))


def _site(hazard: Hazard, stated_soil: str | None, district: str | None) -> Site:
    ss, s1, zone = hazard
    soil = stated_soil or ("D" if zone is None else "E")
    assumed: list[Assumption] = []
    if stated_soil is None:
        assumed.append({"fact": "soil", "value": soil, "text": _SOIL_UNKNOWN(soil=soil)})
    elif soil == "F":
        assumed.append({"fact": "soil", "value": "E", "text": _SOIL_F()})

    source: Message = _STATED()
    if district:
        source = (_ROCK_TABLE if zone is None else _ZONE_MAP)(district=place_name(DISTRICTS[district]))
    provenance = "transcribed" if district else "surveyed"

    if zone is None:
        fa, fv = site_coefficients(ss, s1, soil)
        sds, sd1 = design_accelerations(ss, s1, soil)
        soil_provenance = "decision" if soil == "F" else "transcribed"
        steps = [
            step(_SS(), "", ss, source, provenance),
            step(_FA(soil=soil), "×", fa, _SOIL_TABLE(), soil_provenance),
            _TO_DESIGN_LEVEL,
            step(_SDS(), "=", sds, "⅔ × Fa × Ss", "computed"),
            step(_S1(), "", s1, source, provenance),
            step(_FV(soil=soil), "×", fv, _SOIL_TABLE(), soil_provenance),
            _TO_DESIGN_LEVEL,
            step(_SD1(), "=", sd1, "⅔ × Fv × S1", "computed"),
        ]
    else:
        sds, sd1 = BASIN_SPECTRA[zone][0.2], BASIN_SPECTRA[zone][1.0]
        steps = [
            step(_ZONE(), "", zone, source, provenance),
            step(_SDS(), "=", sds, _BASIN_TABLE(), "transcribed"),
            step(_SD1(), "=", sd1, _BASIN_TABLE(), "transcribed"),
        ]
    return {
        "ss": ss if zone is None else None,
        "s1": s1 if zone is None else None,
        "basin_zone": zone,
        "soil": soil,
        "sds": sds,
        "sd1": sd1,
        "steps": steps,
        "assumed": assumed,
    }
