import io
import random

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from codes.facts import FACTS, read_facts
from codes.methods.dpt import UNOFFICIAL
from codes.wording import localise
from screening.accounts.models import Role
from screening.buildings.issuing import Stamp, file_name
from screening.buildings.models import IssuedReport, Source
from screening.buildings.record import find_record
from screening.buildings.surveys.photos import add_photo
from screening.portfolio.reports.building_report import WEAKNESSES, building_report, report_html
from screening.portfolio.reports.location import HEIGHT, WIDTH, location_map
from screening.portfolio.reports.of_record import printed_photos
from tests.cast import SCHOOL, add_revision, jpeg, make_building, make_user
from tests.device import send_photo
from tests.screening.portfolio.reports.helpers import (
    approve,
    follow_up,
    overrule_as_low,
    text_of,
    unspaced,
    words,
)


def url_of(building):
    return reverse("reports:building", args=[building.uid])


def said(building, language="en", number=None):
    """The report's first page and the rest, as text, without the cost of laying them out."""
    building.refresh_from_db()
    record = find_record(building, number=number)
    html = report_html(record, printed_photos(record.photos()), language, Stamp())
    return [words(part) for part in html.split('<h2 class="for-engineers">')]


def test_a_director_finds_all_on_the_first_page(client_of, manager, officer, building):
    """One PDF carries every check that needs one: layout, an upright photo and the size."""
    exif = Image.Exif()
    exif[0x0112] = 6
    add_photo(building.survey, io.BytesIO(jpeg(exif=exif)), tag="front")
    for seed in range(6):  # noise compresses badly
        noise = Image.frombytes("RGB", (800, 800), random.Random(seed).randbytes(800 * 800 * 3))
        upload = io.BytesIO()
        noise.save(upload, "JPEG", quality=95)
        add_photo(building.survey, io.BytesIO(upload.getvalue()))
    add_revision(building.survey, read_facts(SCHOOL | dict.fromkeys(WEAKNESSES, True)))
    approve(building, officer)
    follow_up(building)
    response = client_of(manager).get(url_of(building), {"language": "th"})
    pages = PdfReader(io.BytesIO(response.content)).pages
    first, number = text_of(pages[0]), IssuedReport.objects.get().number
    risk = localise(building.result.screened, "th")["risk"]
    expected = [SCHOOL["name"], "28 มีนาคม 2568", "19.91200", f"1 / {len(pages)}", number, "officer"]
    for text in [*expected, risk["verdict"], *risk["next_steps"], "ผู้อำนวยการ", "การคัดกรองช่วยบอกว่า"]:
        assert unspaced(text) in first
    assert unspaced("โอกาสพังถล่มใน 50 ปี") in first and "Ruggieri" in first and number in text_of(pages[-1])
    assert [round(side) for side in pages[0].mediabox[2:]] == [595, 842]
    assert pages[0].images[0].image.size == (300, 400)
    assert response.content.count(b"/DCTDecode") == 7
    assert len(response.content) < 2_000_000


@pytest.mark.parametrize(("language", "day"), [("en", "28 March 2025"), ("th", "28 มีนาคม 2568")])
def test_opens_in_plain_words_and_goes_on_to_the_working(building, language, day):
    first, rest = said(building, language)
    result = localise(building.result.screened, language)
    for text in [day, result["risk"]["verdict"], FACTS["short_columns"].label.text(language)]:
        assert unspaced(text) in first
    assert unspaced(FACTS["short_columns"].help.text(language)) in rest
    assert unspaced(FACTS["soft_storey"].help.text(language)) not in first + rest
    steps = [step["label"] for step in result["methods"]["fema"]["steps"]]
    for text in [*steps, *result["risk"]["reasons"], result["edition"], localise(UNOFFICIAL, language)]:
        assert unspaced(text) in rest


def test_an_overruling_and_the_follow_up_show_on_the_current_result_only(building, engineer):
    assert "Nofollow-up" in said(building)[0]
    add_revision(building.survey, read_facts(SCHOOL | {"occupants": 777}))
    overrule_as_low(building, engineer, "Retrofitted in 2020")
    follow_up(building)
    first = said(building)[0]
    for text in ["Low risk", "High risk", "Retrofitted in 2020", "engineer", "Seeking a budget", "Overdue"]:
        assert unspaced(text) in first
    earlier = said(building, number=1)[0]
    assert "280people" in earlier and "notthebuilding'scurrentresult" in earlier
    assert "Lowrisk" not in earlier and "Seekingabudget" not in earlier


def test_a_place_alone_prints_as_risk_unknown(organisation):
    first, rest = said(make_building(organisation, {"province": "เชียงราย"}, source=Source.DESK))
    assert "Riskunknown" in first and "SDS" in rest


def test_users_text_prints_as_text(building):
    add_revision(building.survey, read_facts(SCHOOL | {"name": "<b>Hall</b>"}))
    assert "<b>Hall</b>" in said(building)[0]


def test_a_photo_whose_file_is_gone_is_reported(building):
    photo = add_photo(building.survey, io.BytesIO(jpeg()))
    photo.image.storage.delete(photo.image.name)
    assert "couldnotberead" in said(building)[1]


def test_only_the_organisation_downloads_it(client, client_of, outsider, building):
    assert client_of(outsider).get(url_of(building)).status_code == 404
    assert client.get(url_of(building)).url.startswith("/accounts/sign-in/")


@pytest.mark.parametrize(
    ("reference", "name"),
    [
        ('../a"b\r\n;c', "quakescreen-a-b-c-th.pdf"),
        ("ชร ๑/2", "quakescreen-ชร-๑-2-th.pdf"),
        ("//", "quakescreen-th.pdf"),
    ],
)
def test_the_file_name_keeps_only_letters_and_digits(reference, name):
    assert file_name(reference, "th") == name


def test_the_map_has_north_up_and_holds_a_position_outside_its_province():
    def point(latitude, longitude):
        located = location_map({"province": "57", "latitude": latitude, "longitude": longitude})
        return [float(each) for each in located["point"].split()]

    town, north_east, bangkok = point(19.91, 99.83), point(20.2, 100.3), point(13.75, 100.5)
    assert north_east[0] > town[0] and north_east[1] < town[1]
    assert 0 < bangkok[0] < WIDTH and 0 < bangkok[1] < HEIGHT


def test_the_command_hands_out_the_issued_file_and_says_what_went_wrong(organisation, tmp_path):
    make_building(organisation, {"province": "เชียงราย"}, reference="0071")
    with pytest.raises(CommandError, match="no building with the reference 'absent'"):
        call_command("report", "absent", str(tmp_path / "out.pdf"))
    with pytest.raises(CommandError, match="Cannot write"):
        call_command("report", "0071", str(tmp_path / "absent" / "out.pdf"))
    assert list(tmp_path.iterdir()) == []
    call_command("report", "0071", str(tmp_path / "out.pdf"))
    assert (tmp_path / "out.pdf").read_bytes() == IssuedReport.objects.get().pdf()
    assert "สิ่งที่ควรทำต่อไป" in text_of(PdfReader(tmp_path / "out.pdf").pages[0])


def test_a_national_reader_gets_a_copy_without_the_owners_follow_up(building, manager, outsider, monkeypatch):
    monkeypatch.setattr("screening.portfolio.reports.of_record.print_pdf", lambda html, images: html.encode())
    follow_up(building)
    record, national = find_record(building), make_user(outsider.organisation, Role.NATIONAL)
    ours, theirs, again = (building_report(record, "en", user) for user in (manager, national, manager))
    assert b"Seeking a budget" in ours.pdf() and again == ours
    assert b"Seeking a budget" not in theirs.pdf() and b"No follow-up" not in theirs.pdf()


def test_a_report_prints_a_bounded_number_of_photos(building, surveyor, client_of, monkeypatch):
    monkeypatch.setattr("screening.portfolio.reports.building_report.MOST_PHOTOS", 2)
    for tag in ("side", "side", "defect", "front"):
        send_photo(client_of(surveyor), building.survey.uid, jpeg(), tag=tag, caption=f"view-{tag}")
    pages = PdfReader(io.BytesIO(building_report(find_record(building), "en").pdf())).pages
    text = " ".join(page.extract_text() for page in pages)
    assert ("view-front" in text, "view-defect" in text, "view-side" in text) == (True, True, False)
    assert "More photos on the building's page: 2." in text
