"""Bridge files and bridges that the tests share. All are invented."""

import csv
import io
from types import SimpleNamespace

from codes.errors import Refused
from screening.bridges import jobs
from screening.bridges.models import Bridge
from screening.bridges.saving import as_stated, save_bridge
from screening.core.models import Job
from screening.exchange.imports import refused_rows
from screening.exchange.imports.importing import run_import
from screening.exchange.models import Import
from screening.files.mapping import Mapping
from tests.workers import run_here

OWN = {
    "reference": "B1",
    "name": "สะพานทดสอบ",
    "province": "57",
    "district": "5701",
    "latitude": 19.91,
    "longitude": 99.83,
    "year_built": 1990,
    "importance": "essential",
    "soil": "D",
}
SECTION = {
    "shape": "circular",
    "diameter_mm": 1500,
    "bars": 32,
    "bar_mm": 25,
    "bar_centre_cover_mm": 75,
    "fc_mpa": 24,
    "fy_mpa": 400,
    "tie_mm": 16,
    "tie_spacing_mm": 100,
    "fyt_mpa": 400,
}
LOADS = {"height_m": 8.5, "dc_kn": 4000, "ll_kn": 900}


def row(**changes):
    return OWN | {"pier": "P1"} | LOADS | SECTION | changes


def pier(name="P1", **changes):
    section = {key: changes.pop(key, value) for key, value in SECTION.items()}
    return {"name": name, **LOADS, "section": section, **changes}


def facts(*piers, **changes):
    return OWN | {"piers": list(piers) or [pier()]} | changes


def add(organisation, *piers, **changes):
    return save_bridge(organisation, facts(*piers, **changes))


def assess_all(user):
    run_here(jobs.start(user, query=""))


def as_csv(*rows, separator=","):
    text = io.StringIO()
    writer = csv.DictWriter(text, list({key: None for each in rows for key in each}), delimiter=separator)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def import_bytes(folder, organisation, content, **mapping):
    """The import, its refused rows with their file, and how many bridges met each fate."""
    path, report = folder / "piers", SimpleNamespace(refused=[], rejected=io.BytesIO())
    path.write_bytes(content)

    def review(plan):
        report.refused = [(line, Refused(line.detail)) for line in plan.lines("refused")]
        report.bridges = {fate: count for fate, count in plan.counts.items() if count and fate != "refused"}
        report.notes = plan.notes()
        refused_rows.write(plan, report.rejected)

    choices = Mapping(**mapping).as_json()
    report.import_ = Import.objects.create(
        organisation=organisation, kind="bridges", name="piers", mapping=choices
    )
    try:
        run_import(report.import_, path, review=review)
    except Refused:
        if not report.refused:
            raise
    return report


def stored(organisation):
    bridges = [as_stated(each) for each in Bridge.objects.filter(organisation=organisation).order_by("pk")]
    for each in (each for bridge in bridges for each in bridge["piers"]):
        del each["uid"]
    return bridges


def call_every_route(api):
    created = api.post("/api/v1/bridges/", {"facts": facts()}, content_type="application/json")
    address, one = f"/api/v1/bridges/{created.json()['uid']}/", created.json()["piers"][0]["uid"]
    run = api.post(f"{address}run/")
    run_here(Job.objects.get(uid=run.json()["job"]))
    change = {"facts": facts(pier(), pier("P2")), "version": 1}
    return [
        created,
        run,
        *(api.put(address, change, content_type="application/json") for _ in range(2)),
        *map(api.get, (address, "/api/v1/bridges/", f"/api/v1/bridges/piers/{one}/")),
    ]
