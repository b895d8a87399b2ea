import io
from datetime import date

import pytest
from django.urls import reverse
from pypdf import PdfReader

from codes.facts import read_facts
from screening.accounts.models import Role
from screening.buildings.issuing import issue
from screening.buildings.models import IssuedReport
from screening.buildings.record import find_record
from screening.portfolio.reports.of_record import approval_of
from tests.cast import SCHOOL, add_revision, make_user
from tests.screening.portfolio.reports.helpers import approve, text_of

pytestmark = pytest.mark.both_databases


def issued(user, says="a", render=lambda stamp: stamp.number.encode(), language="en"):
    details = {"by": user, "edition": "e1", "reviewer": "", "content": lambda stamp: f"{says}{stamp}"}
    return issue(user.organisation, "area", "<North>", language, render, **details)


def test_a_download_is_the_same_until_something_changes(client_of, manager, officer, building):
    client, url = client_of(manager), reverse("reports:sheet", args=[building.uid, "fema"])
    assert url in client.get(building.get_absolute_url()).text
    before = client.get(url).content
    IssuedReport.objects.update(issued_on=date(2025, 1, 1))
    assert client_of(officer).get(url).content == before
    approve(building, officer)
    after = text_of(*PdfReader(io.BytesIO(client.get(url).content)).pages)
    first, second = IssuedReport.objects.order_by("pk")
    assert second.number in after and "Reviewedbyofficer" in after and building.result.edition in after
    assert client.get(first.get_absolute_url()).content == before
    add_revision(building.survey, read_facts(SCHOOL | {"storeys": 3}))
    assert approval_of(find_record(building)) is None


def test_each_change_takes_the_organisations_next_number(manager, outsider):
    reports = [issued(manager, says) for says in "aaba"] + [issued(manager, language="th"), issued(outsider)]
    assert [report.serial for report in reports] == [1, 1, 2, 3, 4, 1]
    assert all(report.pdf().decode() == report.number for report in reports)


def test_two_printing_at_once_hand_out_one_file(manager):
    def overtaken(stamp):
        issued(manager, render=lambda stamp: b"quick")
        return b"slow"

    assert issued(manager, render=overtaken).pdf() == b"quick"
    assert IssuedReport.objects.count() == 1


def test_a_failed_print_is_not_listed_and_a_lost_file_is_not_forged(client_of, manager):
    with pytest.raises(ZeroDivisionError):
        issued(manager, render=lambda stamp: 1 / 0)
    assert not IssuedReport.objects.visible_to(manager).exists()
    report = issued(manager)
    report.file.storage.delete(report.file.name)
    lost = client_of(manager).get(report.get_absolute_url())
    assert lost.status_code == 404 and "missing from storage" in lost.text
    assert (report.serial, issued(manager).serial) == (1, 2)


def test_the_list_shows_a_reader_their_own_reports(client, client_of, manager, outsider):
    national = make_user(manager.organisation, Role.NATIONAL)
    ours, countrywide = issued(manager), issued(national)
    url = reverse("reports:list")
    for user, seen in [(manager, [ours]), (national, [countrywide]), (outsider, [])]:
        reader = client_of(user)
        page = reader.get(url).text
        for report in (ours, countrywide):
            assert (report.get_absolute_url() in page) == (report in seen)
            assert reader.get(report.get_absolute_url()).status_code == (200 if report in seen else 404)
    found = client_of(manager).get(url, {"q": ours.number}).text
    assert "&lt;North&gt;" in found and "Not reviewed" in found and countrywide.number not in found
    assert client.get(url).status_code == client.get(ours.get_absolute_url()).status_code == 302
