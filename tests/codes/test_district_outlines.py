"""A position gives a district where none is stated, and is doubted when far from the one that is."""

import subprocess
import sys

import pytest

from codes.facts import read_facts
from codes.screen import scoring_facts, screen
from codes.thailand.outlines import district_at, district_centre, km_outside
from codes.thailand.places import DISTRICTS
from codes.thailand.position import is_misplaced, place_of
from codes.wording import render

MAE_SAI = {"latitude": 20.40, "longitude": 99.89}
BANGKOK = {"latitude": 13.7500, "longitude": 100.4915}
BUILDING = {"building_type": "C3", "storeys": 3, "year_built": 1990, "use": "school"}


def warnings(**raw):
    return [render(each, "en") for each in read_facts(raw).warnings]


@pytest.mark.parametrize(
    ("latitude", "longitude", "district"),
    [
        (13.7500, 100.4915, "1001"),  # the Grand Palace
        (18.7870, 98.9865, "5001"),  # Wat Chedi Luang
        (10.0900, 99.8300, "8405"),  # Ko Tao
        (8.3350, 98.5030, "8201"),  # Ko Panyi, a village on stilts just off the outline
        (17.9750, 102.6300, None),  # Vientiane
        (10.0, 101.5, None),  # the Gulf
    ],
)
def test_the_district_of_a_known_place(latitude, longitude, district):
    assert district_at(latitude, longitude) == district


def test_every_district_has_a_centre_inside_it():
    assert [code for code in DISTRICTS if district_at(*district_centre(code)) != code] == []


@pytest.mark.parametrize("stated", [{}, {"province": "57"}])
def test_a_position_alone_scores_as_its_district_and_says_so(stated):
    facts = read_facts(BUILDING | MAE_SAI | stated).facts
    derived, named = screen(facts), screen(read_facts(BUILDING | {"district": "Mae Sai"}).facts)
    assert "district" not in facts
    assert place_of(facts) == ("57", "5709")
    assert derived["site"]["sds"] == named["site"]["sds"]
    assert derived["regulation"] == named["regulation"]
    assert derived["seismic_design"] == named["seismic_design"]
    assert "Mae Sai is derived from the position" in render(derived["site"]["assumed"][-1]["text"], "en")


def test_moving_a_position_changes_what_scores_only_without_a_district():
    assert scoring_facts(MAE_SAI) != scoring_facts(BANGKOK)
    assert scoring_facts(MAE_SAI | {"district": "5709"}) == scoring_facts(BANGKOK | {"district": "5709"})


@pytest.mark.parametrize(
    ("raw", "said"),
    [
        ({"province": "Nan", "latitude": 8.758, "longitude": 100.77}, "km outside Nan"),
        ({"province": "Chiang Rai", **BANGKOK}, "km outside Chiang Rai"),
        ({"district": "Mae Lao", **MAE_SAI}, "km outside Mae Lao"),
    ],
)
def test_a_far_position_is_named_and_overrules_nothing(raw, said):
    facts = read_facts(raw).facts
    [warning] = warnings(**raw)
    assert said in warning and "off the map" in warning
    assert is_misplaced(facts)
    assert place_of(facts) == (facts["province"], facts.get("district"))


def test_near_a_border_the_stated_district_stands():
    across, further = {"latitude": 13.7500, "longitude": 100.4850}, {"latitude": 13.75, "longitude": 100.46}
    assert 0 < km_outside("1001", **across) < 1
    assert warnings(district="1001", **across) == []
    assert warnings(district="1001", **further) == [
        "The position is about 3 km outside Phra Nakhon. Check both."
    ]
    assert not is_misplaced({"district": "1001", **further})
    assert place_of({"district": "1001", **further}) == ("10", "1001")


def test_screening_without_a_position_loads_no_outlines():
    script = "import sys; from codes.screen import screen; screen({'district': '5709'}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "codes.screen" in loaded.stdout and "shapely" not in loaded.stdout


def test_a_province_is_served_to_anyone_and_can_be_cached(client):
    reply = client.get("/static/districts/57.json")
    assert b'"code":"5709"' in b"".join(reply.streaming_content)
    assert client.get("/static/districts/57.json", HTTP_IF_NONE_MATCH=reply["ETag"]).status_code == 304
