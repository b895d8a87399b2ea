"""A scenario as CSV, GeoJSON and JSON. Names are today's, and a building deleted since is left out."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import IO, Any

from codes.shaking.calculators import NOTICE, at_time
from codes.shaking.damage import MEASURES, STATES
from screening.accounts.models import User
from screening.analysis.scenarios.estimating import Arrays
from screening.analysis.scenarios.gathering import as_dicts
from screening.bridges.models import Bridge
from screening.buildings.models import Building
from screening.files.json_writing import point_feature, write_features, write_object
from screening.files.spreadsheets import write_rows
from screening.hazards.models import Scenario

Row = dict[str, Any]
Writer = Callable[[IO[bytes], Scenario, Iterable[Arrays], User, str, str], None]  # the time, the language

_ABOUT = ("reference", "name", "uid", "province", "district", "use", "latitude", "longitude")
_FLAGS = ("estimated", "unsurveyed", "at_district_centre", "already_damaged")
_COUNTS = ("buildings", "estimated", "not_estimated", "at_district_centre", "already_damaged", "pga_g")


def building_rows(parts: Iterable[Arrays], user: User, time: str) -> Iterator[Row]:
    for part in parts:
        if not (rows := as_dicts(part["buildings"])):
            continue
        visible = Building.objects.visible_to(user).filter(pk__range=(rows[0]["id"], rows[-1]["id"]))
        names = {each[0]: each[1:] for each in visible.values_list("pk", "reference", "name", "uid")}
        yield from (_building(row, *names[row["id"]], time=time) for row in rows if row["id"] in names)


def _building(row: Row, reference: str, name: str, uid: Any, *, time: str) -> Row:
    estimated = row["pga_g"] is not None
    return {
        "reference": reference,
        "name": name,
        "uid": str(uid),
        "province": row["place"][:2] or None,
        "district": row["place"] if len(row["place"]) > 2 else None,
        "use": row["use"] or None,
        **{key: row[key] for key in ("latitude", "longitude", "unsurveyed", "at_district_centre", "pga_g")},
        "estimated": estimated,
        "already_damaged": row["reached"] > 0,
        **at_time(row, time),
    } | ({} if estimated else {"reaching": None})


def report(scenario: Scenario, user: User, time: str) -> Row:
    """All but the buildings."""
    results: Any = scenario.results

    def totals(each: Mapping[str, Any]) -> Row:
        ends = {end: at_time(each[end], time) for end in ("low", "high")}
        return {key: each[key] for key in _COUNTS} | at_time(each, time) | ends

    def named(model: Any, rows: list[Row]) -> Iterator[tuple[Row, Any]]:
        records = model.objects.visible_to(user).only("reference", "name", "uid")
        found = records.in_bulk([row["id"] for row in rows])
        return ((row, found[row["id"]]) for row in rows if row["id"] in found)

    return {
        "time": time,
        **{key: totals(results[key]) for key in ("totals", "surveyed", "unsurveyed")},
        "with_plan": results["with_plan"] and totals(results["with_plan"]),
        **{key: {name: totals(each) for name, each in results[key].items()} for key in ("places", "uses")},
        **{
            key: [
                _building(row, each.reference, each.name, each.uid, time=time)
                for row, each in named(Building, results[key])
            ]
            for key in ("inspect_first", "hospitals", "schools")
        },
        "bridges": [
            {"reference": each.reference, "name": each.name, "uid": str(each.uid)}
            | {key: value for key, value in row.items() if key != "id"}
            for row, each in named(Bridge, results["bridges"])
        ],
        **{key: results[key] for key in ("bridges_shaken", "bridges_not_estimated")},
    }


def _flat(row: Row, scenario: Scenario) -> Row:
    chances = zip(STATES, row["reaching"] or [None] * len(STATES), strict=True)
    return {
        **{key: row[key] for key in (*_ABOUT, *_FLAGS, "pga_g")},
        **{f"reaching_{state}": chance for state, chance in chances},
        **{key: row[key] for key in ("deaths", "injured", *MEASURES[len(STATES) :])},
        "scenario": scenario.name,
    }


def write_csv(
    out: IO[bytes], scenario: Scenario, parts: Iterable[Arrays], user: User, time: str, language: str
) -> None:
    figures = [*(f"reaching_{state}" for state in STATES), "deaths", "injured", *MEASURES[len(STATES) :]]
    headers = [*_ABOUT, *_FLAGS, "pga_g", *figures, "scenario", "notice"]
    notice = NOTICE.text(language)
    rows = ([*_flat(row, scenario).values(), notice] for row in building_rows(parts, user, time))
    write_rows(out, headers, rows)


def write_geojson(
    out: IO[bytes], scenario: Scenario, parts: Iterable[Arrays], user: User, time: str, language: str
) -> None:
    rows = (_flat(row, scenario) for row in building_rows(parts, user, time))
    features = (point_feature(row["longitude"], row["latitude"], row) for row in rows)
    write_features(out, features, name=scenario.name, notice=NOTICE.text(language))


def write_json(
    out: IO[bytes], scenario: Scenario, parts: Iterable[Arrays], user: User, time: str, language: str
) -> None:
    head = {"name": scenario.name, "notice": NOTICE.text(language), "shaking": scenario.shaking}
    head |= {"filter": scenario.query} | report(scenario, user, time)
    write_object(out, head, "buildings", building_rows(parts, user, time))


TABLES: dict[str, Writer] = {"csv": write_csv, "geojson": write_geojson, "json": write_json}
