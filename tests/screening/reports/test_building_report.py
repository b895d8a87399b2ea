import io
import random
import re

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from codes.facts import read_facts
from codes.methods.dpt import UNOFFICIAL
from codes.wording import localise
from screening.reports.location import HEIGHT, WIDTH, location_map
from screening.reports.views import file_name
from screening.surveys.models import Source
from screening.surveys.photos import add_photo
from screening.surveys.recording import add_revision
from tests.cast import SCHOOL, jpeg, make_building


def url_of(building):
    return reverse("reports:building", args=[building.uid])


def download(client, building, **query):
    response = client.get(url_of(building), query)
    assert response["Content-Type"] == "application/pdf"
    return PdfReader(io.BytesIO(response.content))


def unspaced(text):
    return re.sub(r"\s", "", text)


def text_of(*pages):
    return unspaced("".join(page.extract_text() for page in pages))


@pytest.mark.parametrize(("language", "day"), [("en", "28 March 2025"), ("th", "28 มีนาคม 2568")])
def test_opens_with_the_verdict_and_goes_on_to_the_working(client_of, manager, building, language, day):
    pages = download(client_of(manager), building, language=language).pages
    result = localise(building.result.screened, language)
    first, whole = text_of(pages[0]), text_of(*pages)
    risk = result["risk"]
    for text in [SCHOOL["name"], day, "19.91200", f"1 / {len(pages)}", risk["verdict"], *risk["next_steps"]]:
        assert unspaced(text) in first
    steps = [step["label"] for step in result["methods"]["fema"]["steps"]]
    for text in [*steps, result["edition"], result["regulation"]["summary"], localise(UNOFFICIAL, language)]:
        assert unspaced(text) in whole
    assert [round(side) for side in pages[0].mediabox[2:]] == [595, 842]


def test_a_place_alone_prints_as_risk_unknown(client_of, officer):
    building = make_building(officer.organisation, {"province": "เชียงราย"}, source=Source.DESK)
    pages = download(client_of(officer), building).pages
    assert "Riskunknown" in text_of(pages[0])
    assert "SDS" in text_of(*pages)


def test_prints_an_earlier_revision_as_such(client_of, surveyor, building):
    add_revision(building.survey, read_facts(SCHOOL | {"occupants": 777}))
    first = text_of(download(client_of(surveyor), building, revision=1).pages[0])
    assert "280people" in first
    assert "notthebuilding'scurrentresult" in first


def test_users_text_prints_as_text(client_of, surveyor, building):
    add_revision(building.survey, read_facts(SCHOOL | {"name": "<b>Hall</b>"}), extra_columns={"A": "x\vy"})
    assert "<b>Hall</b>" in text_of(download(client_of(surveyor), building).pages[0])


def test_a_sideways_photo_prints_upright(client_of, surveyor, building):
    exif = Image.Exif()
    exif[0x0112] = 6
    add_photo(building.survey, io.BytesIO(jpeg(exif=exif)))
    assert download(client_of(surveyor), building).pages[0].images[0].image.size == (300, 400)


def test_six_photos_that_compress_badly_stay_under_two_megabytes(client_of, surveyor, building):
    for seed in range(6):
        noise = Image.frombytes("RGB", (800, 800), random.Random(seed).randbytes(800 * 800 * 3))
        upload = io.BytesIO()
        noise.resize((1600, 1600), Image.Resampling.NEAREST).save(upload, "JPEG")
        add_photo(building.survey, io.BytesIO(upload.getvalue()))
    pdf = client_of(surveyor).get(url_of(building)).content
    assert pdf.count(b"/DCTDecode") == 6
    assert len(pdf) < 2_000_000


def test_a_photo_whose_file_is_gone_is_reported(client_of, surveyor, building):
    photo = add_photo(building.survey, io.BytesIO(jpeg()))
    photo.image.storage.delete(photo.image.name)
    assert "couldnotberead" in text_of(*download(client_of(surveyor), building).pages)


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


def test_the_command_writes_thai_by_default(organisation, tmp_path):
    make_building(organisation, reference="0071")
    call_command("report", "0071", str(tmp_path / "out.pdf"))
    assert "สิ่งที่ควรทำต่อไป" in text_of(PdfReader(tmp_path / "out.pdf").pages[0])


def test_the_command_says_what_went_wrong(building, tmp_path):
    with pytest.raises(CommandError, match="no building with the reference 'absent'"):
        call_command("report", "absent", str(tmp_path / "out.pdf"))
    with pytest.raises(CommandError, match="Cannot write"):
        call_command("report", building.reference, str(tmp_path / "absent" / "out.pdf"))
    assert list(tmp_path.iterdir()) == []
