from base64 import b64encode

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from screening.buildings.models import Building, ImportBatch
from tests.cast import jpeg, make_building
from tests.device import corrected, new_survey, send, send_photo

LISTS = ["buildings", "surveys", "photos", "results"]


def listed(client, name, **query):
    return client.get(f"/api/v1/{name}/", query).json()["results"]


def photographed(client, **facts):
    survey = new_survey(**facts)
    assert send(client, survey).status_code == 201
    return survey, send_photo(client, survey["uid"], jpeg(size=(40, 30)), tag="front").json()


@pytest.mark.both_databases
def test_filters_narrow_each_list(program_of, surveyor):
    api = program_of(surveyor, may_write=True)
    school, photo = photographed(api, campus="บ้านดู่")
    hospital, _ = photographed(api, name="ตึกผู้ป่วยนอก", use="hospital")
    send(api, corrected(school, storeys=3) | {"surveyed_on": "2025-04-02"})

    for query in ({"use": "hospital", "province": "57"}, {"q": "ผู้ป่วย"}):
        assert [each["uid"] for each in listed(api, "buildings", **query)] == [hospital["building"]]
    assert listed(api, "buildings", source="desk") == []
    for query in ({"building": school["building"]}, {"surveyed_from": "2025-04-02", "state": "submitted"}):
        assert [each["facts"]["storeys"] for each in listed(api, "surveys", **query)] == [3]
    assert [each["uid"] for each in listed(api, "photos", survey=school["uid"])] == [photo["uid"]]
    assert listed(api, "photos", tag="defect") == []

    old, new = listed(api, "results", building=school["building"])
    assert listed(api, "results", current="false") == [old]
    assert listed(api, "results", current="true", survey=school["uid"]) == [new]
    building = listed(api, "buildings")[0]
    assert building == api.get(f"/api/v1/buildings/{school['building']}/").json()
    assert (building["result"], building["campus"]["name"]) == (new["id"], "บ้านดู่")
    working = api.get(f"/api/v1/results/{new['id']}/").json()["working"]
    facts = building["survey"]["facts"]
    assert working == api.post("/api/v1/calculators/screen/", facts, content_type="application/json").json()


def test_a_bad_parameter_is_refused_by_name(program_of, manager):
    api = program_of(manager)
    cursors = ["!", "YWJj", *(b64encode(text).decode() for text in (b"p=abc", b"p=" + b"9" * 30, b"o=x"))]
    for address, name in [
        ("buildings/?provence=57", "provence"),
        ("buildings/?province=99", "province"),
        ("buildings/?province=50&district=5701", "district"),
        ("buildings/?q=%00", "q"),
        ("buildings/?format=csv", "format"),
        ("surveys/?state=approved&state=returned", "state"),
        ("surveys/?surveyed_from=03/04/2025", "surveyed_from"),
        ("photos/?survey=1", "survey"),
        ("results/?current=maybe", "current"),
        ("calculators/?page=2", "page"),
        *((f"results/?page_size={size}", "page_size") for size in (0, 501, "many")),
        *((f"results/?cursor={cursor}", "cursor") for cursor in cursors),
    ]:
        reply = api.get(f"/api/v1/{address}")
        assert (reply.status_code, list(reply.json()["errors"])) == (400, [name]), address
    assert api.get(f"/api/v1/results/{10**30}/").status_code == 404


def test_paging_neither_skips_nor_repeats_while_rows_come_and_go(program_of, manager, organisation):
    api = program_of(manager)
    made = [make_building(organisation) for _ in range(4)]
    page = api.get("/api/v1/buildings/?page_size=2&use=school").json()
    seen = page["results"]
    Building.objects.filter(pk=made[0].pk).delete()
    make_building(organisation, use="hospital")
    made.append(make_building(organisation))
    while page["next"]:
        page = api.get(page["next"]).json()
        seen += page["results"]
    assert [each["uid"] for each in seen] == [str(each.uid) for each in made]
    assert api.get(page["previous"]).json()["results"] == seen[2:4]


def test_more_rows_cost_no_more_queries(client_of, surveyor):
    client = client_of(surveyor)

    def queries(name, rows):
        with CaptureQueriesContext(connection) as made:
            assert len(listed(client, name, page_size=rows)) == rows
        return len(made)

    for number in range(3):
        photographed(client, campus=f"School {number}")
    listed(client, "buildings")  # an account's first request also makes its counter
    assert [queries(name, 3) for name in LISTS] == [queries(name, 1) for name in LISTS]


def test_outsiders_and_unfinished_imports_show_nothing(program_of, client, surveyor, manager, outsider):
    survey, photo = photographed(program_of(surveyor, may_write=True))
    ours = program_of(manager)
    details = [
        f"/api/v1/buildings/{survey['building']}/",
        f"/api/v1/surveys/{survey['uid']}/",
        f"/api/v1/photos/{photo['uid']}/",
        f"/api/v1/results/{listed(ours, 'results')[0]['id']}/",
        photo["image_url"],
        photo["small_image_url"],
    ]

    def sees(api):
        return {api.get(url).status_code for url in details}, {len(listed(api, name)) for name in LISTS}

    assert sees(ours) == ({200}, {1})
    assert ours.get(photo["image_url"], headers={"accept": "image/jpeg"}).getvalue()[:2] == b"\xff\xd8"
    assert sees(program_of(outsider)) == ({404}, {0})
    assert {client.get(url).status_code for url in details + [f"/api/v1/{name}/" for name in LISTS]} == {403}
    Building.objects.update(import_batch=ImportBatch.objects.create(organisation=manager.organisation))
    assert sees(ours) == ({404}, {0})
