"""The exported archive runs unedited in the OpenQuake engine, which then finds our own chances."""

import csv
import io
import random
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.urls import reverse

from codes.risk import chances_of_reaching, site_acceleration
from codes.thailand.outlines import district_centre
from screening.accounts.models import Role
from screening.analysis.fragility.exporting import PERIODS_S
from screening.buildings.models import Building
from tests.cast import make_building, make_user
from tests.openquake.engine import read_output, run_job
from tests.screening.analysis.fragility.runs import MEASURED, run_one, small_suite

DISTRICTS = ("5705", "5709", "5001", "1030", "7101")


def exported(client, format="openquake"):
    return client.post(reverse("exports:list", args=[format]), {"query": ""}).getvalue()


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def import_varied_buildings(organisation, path, count):
    chance, rows = random.Random(1), []
    for number in range(count):
        district, storeys = chance.choice(DISTRICTS), chance.randint(1, 12)
        centre, steps = district_centre(district), divmod(number, 32)  # about 20 m apart
        latitude, longitude = (round(at + 0.0002 * step, 6) for at, step in zip(centre, steps, strict=True))
        floor = 200 * storeys
        rows.append(
            {
                "reference": f"อาคาร {number}",
                "name": f"Building {number}",
                "district": district,
                "latitude": latitude,
                "longitude": longitude,
                "soil": chance.choice("CDE"),
                "building_type": chance.choice(("C1", "C3", "C3", "C3", "URM", "S1")),
                "storeys": storeys,
                "height_m": round(storeys * chance.uniform(2.8, 4), 2),
                "upper_floor_area_m2": floor,
                "column_area_m2": round(floor * chance.uniform(0.002, 0.01), 2),
            }
        )
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    call_command("import_inventory", path, organisation=organisation.name, stdout=io.StringIO())


@pytest.mark.slow
def test_a_thousand_buildings_of_differing_periods(organisation, engineer, client_of, tmp_path):
    import_varied_buildings(organisation, tmp_path / "list.csv", 998)
    simulated = make_building(organisation, MEASURED)
    make_building(organisation, name="At the same position")
    run_one(simulated, engineer, small_suite(engineer))
    ZipFile(io.BytesIO(exported(client_of(engineer)))).extractall(tmp_path)

    run_job(tmp_path)

    found = {row["asset_id"]: row for row in read_output(tmp_path, "avg_damages")}
    assert len(found) == 1000
    periods = set()
    for building in Building.objects.select_related("result"):
        row, screened = found[str(building.uid)], building.result.screened
        shares = [float(row[f"structural-ds{state}"]) for state in (1, 2, 3, 4)]
        curves = screened["risk"]["curves"]
        periods.add(round(curves[2]["period_s"], 3))
        shaking = [site_acceleration(screened["site"], curve["period_s"]) for curve in curves]
        ours = chances_of_reaching(curves, shaking)
        if building == simulated:
            ours = simulated.fragility_runs.get().chances("dbe")
        assert (row["curves_from"] == "simulation") == (building == simulated)
        assert [sum(shares[state:]) for state in range(4)] == pytest.approx(ours, abs=1e-4)
    assert len(periods) > 256 > len(PERIODS_S)


def test_two_organisations_may_use_one_reference(organisation, outsider, client_of):
    twins = [make_building(each, reference="A-1") for each in (organisation, outsider.organisation)]
    client = client_of(make_user(organisation, Role.NATIONAL))
    in_archive = ZipFile(io.BytesIO(exported(client))).read("exposure.csv")
    for assets in (in_archive, exported(client, "exposure")):
        assert {row["id"] for row in rows_of(assets)} == {str(each.uid) for each in twins}


def test_buildings_that_the_job_would_mislead_about_are_named(organisation, engineer, client_of):
    make_building(organisation, reference="sound")
    make_building(organisation, reference="fallen", damage_state="collapsed")
    make_building(organisation, reference="astray", latitude=13.75, longitude=100.5)
    make_building(organisation, {"latitude": 17.975, "longitude": 102.63}, reference="abroad")
    archive = ZipFile(io.BytesIO(exported(client_of(engineer))))
    assert [row["reference"] for row in rows_of(archive.read("exposure.csv"))] == ["sound"]
    assert {row["reference"] for row in rows_of(archive.read("left-out.csv"))} == {
        "fallen",
        "astray",
        "abroad",
    }
