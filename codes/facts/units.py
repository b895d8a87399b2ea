"""The units that people write after a number or in a header."""

from typing import NamedTuple

from codes.facts.folding import fold_word
from codes.facts.model import Fact


class Unit(NamedTuple):
    measure: str
    factor: float  # to the unit in which facts of that measure are kept


_NAMES = {
    Unit("m", 1): "m|meter|meters|metre|metres|ม.|เมตร",
    Unit("m", 0.01): "cm|ซม.|เซนติเมตร",
    Unit("m", 0.001): "mm|มม.|มิลลิเมตร",
    Unit("m", 0.3048): "ft|feet|foot|ฟุต",
    Unit("m", 0.0254): "in|inch|inches|นิ้ว",
    Unit("m", 0.9144): "yd|yards|หลา",
    Unit("m", 1000): "km|กม.",
    Unit("m", 2): "วา",
    Unit("m2", 1): "m2|sqm|square metres|square meters|ตร.ม.|ตารางเมตร|ม2",
    Unit("m2", 1e-4): "cm2|sqcm|ตร.ซม.|ตารางเซนติเมตร",
    Unit("m2", 1e-6): "mm2|sqmm|ตร.มม.|ตารางมิลลิเมตร",
    Unit("m2", 0.09290304): "ft2|sqft|square feet|ตร.ฟุต|ตารางฟุต",
    Unit("m2", 4): "ตร.ว.|ตร.วา|ตารางวา",
    # Land is measured in these and floors never are, so they fit no fact.
    Unit("land", 1): "ไร่|งาน|rai|ha|km2",
    Unit("g", 1): "g",
    Unit("g", 0.01): "%g",
    Unit("g", 1 / 9.80665): "m/s2",
    Unit("g", 1 / 980.665): "gal|cm/s2",
    Unit("mpa", 1): "MPa|N/mm2|เมกะปาสกาล",
    Unit("mpa", 1e-3): "kPa|kN/m2",
    Unit("mpa", 0.00980665): "t/m2|ton/m2|ตัน/ตร.ม.",
    Unit("mpa", 0.006894757): "psi",
    Unit("mpa", 6.894757): "ksi",
    Unit("mpa", 0.0980665): "ksc|kg/cm2|kgf/cm2|กก./ตร.ซม.",
    Unit("kn", 1): "kN|กิโลนิวตัน",
    Unit("kn", 9.80665): "t|tf|ton|tons|tonf|tonne|tonnes|ตัน",
    Unit("kn", 0.00980665): "kg|kgf|กก.|กิโลกรัม",
    Unit("kn", 0.001): "N|นิวตัน",
    Unit("kn", 1000): "MN",
    Unit("kn", 4.448222): "kip|kips",
    Unit("kn", 0.004448222): "lb|lbs|lbf",
    Unit("baht", 1): "baht|THB|฿|บาท",
    Unit("baht", 1e3): "thousand baht|พันบาท",
    Unit("baht", 1e6): "million baht|ล้านบาท",
    Unit("people", 1): "people|persons|person|คน",
    Unit("degrees", 1): "degrees|degree|deg|d|°|องศา|wgs84|dd",
    Unit("storeys", 1): "storeys|storey|stories|story|floors|floor|fl|ชั้น",
    Unit("year", 1): "year|ปี|ค.ศ.|ปี ค.ศ.|ce|ad|yyyy",
    Unit("buddhist_year", 1): "พ.ศ.|ปี พ.ศ.|be",
}
_UNITS = {fold_word(name): unit for unit, names in _NAMES.items() for name in names.split("|")}
BUDDHIST_YEAR = _UNITS["be"]
# Of a column whose header names no unit and whose cells name another than ours.
IN_EACH_CELL = Unit("in each cell", 1)


def unit_named(text: str) -> Unit | None:
    """Excel saves m² as m? in a Thai CSV."""
    return _UNITS.get(fold_word(text).strip("()[]").replace("?", "2"))


def suits(unit: Unit, fact: Fact) -> bool:
    if fact.kind == "year":
        return unit.measure.endswith("year")
    if (own := _own_unit(fact)) and own.measure == unit.measure:
        return True
    return unit.measure == (fact.unit.key.removeprefix("fact_unit.") if fact.unit else fact.key)


def factor_for(unit: Unit | None, fact: Fact) -> float:
    """From a unit that suits the fact to the fact's own, which for a bridge may be millimetres."""
    if unit is None:
        return 1
    own = _own_unit(fact)
    return unit.factor / own.factor if own else unit.factor


def _own_unit(fact: Fact) -> Unit | None:
    return unit_named(fact.unit.en) if fact.unit else None
