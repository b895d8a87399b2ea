"""Everything that counts buildings gives the same totals for the same filter."""

import csv
import io
import re
from collections import Counter

from django.urls import reverse
from pypdf import PdfReader

from screening.buildings.surveys.review import approve
from screening.buildings.totals import LEVELS_WORST_FIRST
from tests.cast import make_building, make_campus_record

# Each filter's buildings, and how many of them are not reviewed.
EXPECTED = {
    "": (5, 2),
    "status=approved": (3, 0),
    "province=57&use=school": (3, 1),
    "built_from=2015": (1, 0),
}


def exported_levels(client, query):
    file = client.post(reverse("exports:list", args=["csv"]), {"query": query}).getvalue()
    rows = csv.DictReader(io.StringIO(file.decode("utf-8-sig")))
    return Counter(row["result_risk"] for row in rows)


def printed_totals(client, query):
    pdf = client.post(f"{reverse('reports:area')}?{query}").content
    text = PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    labels = {
        "buildings": "Buildings(?: and campuses)?",
        **{level: f"{level.title()} risk" for level in ("high", "medium", "low")},
        "unknown": "Risk unknown",
    }
    found = {name: re.search(rf"{label}\s*(\d+)", text) for name, label in labels.items()}
    return Counter({name: int(match[1]) for name, match in found.items() if match})


def test_map_list_dashboard_export_and_pdf_agree(organisation, surveyor, officer, outsider, client_of):
    modern = {"year_built": 2023, "short_columns": False, "building_type": "C2"}
    for changes in ({}, modern, {"province": "50", "district": "5001", "latitude": 18.8, "longitude": 99.0}):
        approve(make_building(organisation, surveyor=surveyor, **changes).survey, officer)
    make_building(organisation, surveyor=surveyor)
    make_campus_record(organisation, "Phan school")
    make_building(outsider.organisation)
    client = client_of(officer)

    for query, expected in EXPECTED.items():
        on_map, listed, dashboard = (
            client.get(f"{reverse(page)}?{query}").context
            for page in ("maps:map", "buildings:list", "dashboard:overview")
        )
        totals = on_map["totals"]
        assert (totals.buildings, totals.unreviewed) == expected, query
        assert totals == listed["totals"] == dashboard["totals"], query
        assert listed["page"].paginator.count == totals.buildings, query
        levels = Counter({name: getattr(totals, name) for name in LEVELS_WORST_FIRST})
        assert exported_levels(client, query) == levels, query
        assert printed_totals(client, query) == levels + Counter(buildings=totals.buildings), query
        points = client.get(f"/map/points/?bbox=97,5,106,21&zoom=6&{query}").json()["features"]
        assert sum(each["properties"]["count"] for each in points) == totals.buildings - totals.no_position
