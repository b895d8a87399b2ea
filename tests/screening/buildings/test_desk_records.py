from screening.buildings.models import Building, ImportBatch, Source
from screening.buildings.record import find_record
from screening.exchange.models import Import
from screening.portfolio.reports.building_report import report_html
from tests.cast import make_building, make_campus_record


def test_a_whole_campus_says_so_on_its_page_and_report(client_of, organisation, officer):
    record = make_campus_record(organisation, "School")
    surveyed = make_building(organisation, campus="School", district="พาน")
    page = client_of(officer).get(record.get_absolute_url()).text
    for text in (page, report_html(find_record(record), [], "en")):
        assert "Whole-campus record" in text and "not for one building" in text
    assert "มัธยมศึกษา" in page
    assert "New survey" not in page and surveyed.get_absolute_url() in page
    assert "not for one building" not in client_of(officer).get(surveyed.get_absolute_url()).text


def test_a_desk_record_names_its_import(client_of, organisation, officer, surveyor):
    record = make_building(organisation, source=Source.DESK)
    import_batch = ImportBatch.objects.create(organisation=organisation, shown=True)
    made_by = Import.objects.create(
        organisation=organisation, name="<schools>.xlsx", import_batch=import_batch
    )
    Building.objects.update(import_batch=import_batch)
    record.refresh_from_db()
    pages = [client_of(user).get(record.get_absolute_url()).text for user in (officer, surveyor)]
    pages.append(report_html(find_record(record), [], "en"))
    assert all("&lt;schools&gt;.xlsx" in page for page in pages)
    assert [str(made_by.uid) in page for page in pages] == [True, False, False]


def test_the_map_counts_records_with_no_position_and_tells_kinds_apart(client_of, organisation, officer):
    client = client_of(officer)
    make_campus_record(organisation, "Unplaced")
    shown = client.get("/map/?province=57").context
    assert shown["totals"].no_position == 1 and shown["provinces"][0].band.shade == "unknown"
    [phan] = [place for place in shown["districts"] if place.reading]
    totals = phan.reading.totals
    assert (phan.name, totals.whole_campuses, totals.no_position) == ("Phan", 1, 1)

    make_campus_record(organisation, "Placed", district="เมืองเชียงราย", latitude=19.912, longitude=99.826)
    make_building(organisation, source=Source.DESK)
    make_building(organisation)
    url = client.get("/map/").context["map_data"]["pointsUrl"] + "bbox=99,19,100,20&zoom=10"
    [group] = client.get(url).json()["features"]
    assert [group["properties"][key] for key in ("count", "desk", "whole_campuses")] == [3, 2, 1]
    [alone] = client.get(f"{url}&source=campus").json()["features"]
    assert alone["properties"]["whole_campus"] is True
