import io
from contextlib import suppress

from django.urls import reverse
from pypdf import PdfReader

from codes.errors import Refused
from codes.facts import FACTS, read_facts
from screening.buildings.issuing import Stamp
from screening.buildings.models import IssuedReport
from screening.buildings.record import find_record
from screening.buildings.surveys.photos import add_photo
from screening.portfolio.reports.building_report import WEAKNESSES
from screening.portfolio.reports.data_sheet import sheet_html
from tests.cast import SCHOOL, jpeg, make_building
from tests.screening.portfolio.reports.helpers import overrule_as_low, text_of, unspaced, words


def only_page(client, building, kind, **query):
    response = client.get(reverse("reports:sheet", args=[building.uid, kind]), query)
    [page] = PdfReader(io.BytesIO(response.content)).pages
    assert [round(side) for side in page.mediabox[2:]] == [595, 842]
    return page


def test_the_sheet_holds_answers_score_photo_and_sketch(client_of, manager, building):
    for tag, size in [("sketch", (300, 300)), ("side", (200, 100)), ("front", (400, 300))]:
        add_photo(building.survey, io.BytesIO(jpeg(size=size)), tag=tag)
    page = only_page(client_of(manager), building, "dpt")
    assert sorted(each.image.size for each in page.images) == [(300, 300), (400, 300)]
    answers = ["Yes Short columns", "No Soft storey", "? Pounding", "Basic score", "= −0.4", "Not reviewed"]
    for text in [*answers, IssuedReport.objects.get().number, "not the official DPT table"]:
        assert unspaced(text) in text_of(page)


def test_the_longest_survey_still_takes_one_page(client_of, engineer, organisation):
    texts = {key: "ก" * int(fact.maximum) for key, fact in FACTS.items() if fact.kind == "text"}
    texts["damage_date"] = "2014-05-05"
    level2 = []
    for choice in FACTS["level2"].choices:
        with suppress(Refused):  # it is for another type, or excludes one already taken
            level2 = read_facts(SCHOOL | {"level2": [*level2, choice.value]}).facts["level2"]
    building = make_building(organisation, **texts, **dict.fromkeys(WEAKNESSES, True), level2=level2)
    overrule_as_low(building, engineer, "เหตุผล\n" * 140)
    add_photo(building.survey, io.BytesIO(jpeg(size=(60, 900))), tag="sketch")
    text = text_of(only_page(client_of(engineer), building, "fema", language="th"))
    assert "คะแนนระดับ2" in text and "ไม่ใช่แบบฟอร์มทางการ" in text


def test_an_unscored_sheet_says_what_it_needs(organisation):
    record = find_record(make_building(organisation, {"name": "<i>Hall"}))
    text = words(sheet_html(record, "fema", [], "en", Stamp()))
    assert all(each in text for each in ["<i>Hall", "Stillneeds", "Riskunknown", "Nonewasattached"])


def test_only_the_organisation_downloads_a_sheet_that_exists(client_of, outsider, manager, building):
    for user, kind in [(outsider, "fema"), (manager, "area")]:
        assert client_of(user).get(reverse("reports:sheet", args=[building.uid, kind])).status_code == 404
