"""The inspector's side of the day after an earthquake."""

import itertools
import json
from pathlib import Path

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from screening.buildings.inspections.notices import proposed_notice
from screening.buildings.models import Building, Inspection, Rating
from screening.fieldwork.models import Call, Case, Volunteer
from tests.browser import form, inspecting
from tests.browser.checks import scrolls_sideways, serious_faults
from tests.browser.link import link_to
from tests.cast import jpeg
from tests.inspecting import inspect, make_response, make_volunteer

CALLER = "081-000 0001"
EVERYTHING_KEPT = """async () => {
    const result = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
    const database = await result(indexedDB.open("quakescreen-field", 1));
    const all = (name) => result(database.transaction(name).objectStore(name).getAll());
    return JSON.stringify([await all("records"), await all("notes"), { ...localStorage }]);
}"""


@pytest.fixture
def response(organisation, live_server):
    return make_response(organisation)


@pytest.fixture
def volunteer(response):
    return make_volunteer(response)


def assign(response, inspector, name, **details):
    now = timezone.now()
    details = {"latitude": 19.9, "longitude": 99.8} | details
    case = Case.objects.create(
        response=response, name=name, inspector=inspector, waiting_since=now, **details
    )
    Call.objects.create(case=case, called_at=now, complaint="<b>Cracks</b>", caller_phone=CALLER)
    return case


def test_a_volunteer_inspects_prints_and_corrects_with_no_signal(open_page, live_server, response, volunteer):
    assign(response, volunteer, "Market")
    tower = assign(response, volunteer, "Tower <1>", collapse_reported=True)
    with link_to(live_server.url) as link:
        page = form.phone_of(open_page, volunteer, service_workers="allow")
        page.context.add_cookies([each | {"domain": "localhost"} for each in page.context.cookies()])
        page.goto(f"{link.url}/field/work/")
        page.wait_for_selector("#offline-state[data-state=ready]", timeout=2 * form.PATIENCE_MS)
        expect(page.locator("#cards h3")).to_have_text(["Tower <1>", "Market"])
        link.state = "down"

        page.goto(f"{link.url}/field/work/")  # where the installed app starts
        first = inspecting.card(page, "Tower")
        expect(first).to_contain_text("Collapse reported<b>Cracks</b>")
        expect(first.get_by_role("link", name=CALLER)).to_have_attribute("href", "tel:0810000001")
        assert "19.9%2C99.8" in first.get_by_role("link", name="Directions").get_attribute("href")
        expect(page.locator(".site-nav a:visible")).to_have_count(2)  # the logo and their account
        assert serious_faults(page) == []

        inspecting.start(page, "Tower")
        assert page.locator(":checked").count() == 0
        page.click("#finish")
        expect(page.locator("#error-collapse")).to_have_text("Choose one.")
        inspecting.rate(page, structure="severe")
        form.add_photo(page, jpeg(), caption="Column")
        form.kept(page)
        page.reload()
        expect(page.locator("[name=notice]:checked")).to_have_value("red")
        assert serious_faults(page) == [] and not scrolls_sideways(page)
        inspecting.finish(page)
        red = inspecting.printed(page)
        for words in ("Do not use this building", "not an order to demolish", "Tower <1>", "Volunteer 1"):
            assert words in red.text
        assert (
            "TEST1" in red.text.replace(" ", "")
            and "Test authority" in red.text
            and "quakescreen" not in red.text
        )
        expect(page.locator("#sheet h1")).to_contain_text("ห้ามใช้งานอาคาร")
        red_page = page.url

        page.click("#inspect-again")
        expect(page.locator("#standing")).to_contain_text("Red: do not use")
        inspecting.rate(page, structure="severe")
        inspecting.choose(page, "yellow")
        page.click("#finish")
        expect(page.locator(".field-error:not(:empty)")).to_have_count(2)
        inspecting.choose(page, common=[3], reason="Propped", licence="NEW 2")
        expect(inspecting.finish(page)).to_contain_text("ห้ามใช้ลิฟต์ / Do not use the lifts.")
        page.goto(red_page)
        expect(page.locator("#outdated")).to_contain_text("Yellow: restricted")
        expect(page.locator("#print")).to_be_hidden()
        inspecting.go_home(page)
        expect(page.locator("#cards h3")).to_have_text(["Market"])
        assert not Inspection.objects.exists()

        link.state = "up"
        form.send_now(page)
        inspecting.all_sent(page)
        earlier, later = Inspection.objects.order_by("inspected_at")
        assert red.address == f"{link.url}/n/{earlier.code}/"
        assert (later.seen, later.reason, earlier.photos.get().caption) == (
            [str(earlier.uid)],
            "Propped",
            "Column",
        )
        building = Building.objects.get(uid=tower.uid)
        assert (building.notice, building.notice_disputed) == ("yellow", False)
        assert form.stored_on_device(page) == [0, 0]

        inspecting.card(page, "Tower", "inspected").get_by_role("link", name="Show the notice").click()
        expect(page.locator("#sheet")).to_contain_text(later.code)
        inspecting.go_home(page)
        inspecting.start(page, "Market")
        expect(page.locator("[name=licence]")).to_have_value("NEW 2")


def test_callers_leave_the_phone_but_inspections_do_not(open_page, response, volunteer, client_of, officer):
    assign(response, volunteer, "Market")
    page = inspecting.open_home(form.phone_of(open_page, volunteer))
    page.route("**/api/v1/inspections/**", lambda route: route.abort())
    inspecting.start_new(page, "Shed")
    inspecting.rate(page, ground="severe")
    form.add_photo(page, jpeg())
    inspecting.finish(page)
    inspecting.go_home(page)
    expect(inspecting.card(page, "Market")).to_contain_text(CALLER)

    Volunteer.objects.update(removed_at=timezone.now())
    page.reload()
    expect(page.locator("#no-cards")).to_contain_text("No response is open to you")
    kept = page.evaluate(EVERYTHING_KEPT)
    assert "Shed" in kept and CALLER not in kept and "Market" not in kept
    # A tab of release 0.1.0 reads this range, and would take an inspection there for a survey.
    surveys = "async (user) => (await import('/static/field/device.js')).loadRecords(user)"
    assert page.evaluate(surveys, str(volunteer.uid)) == []

    with page.expect_download() as saved:
        page.click("#save-outbox")
    with Path(saved.value.path()).open("rb") as file:
        report = client_of(officer).post("/assignments/outbox/", {"file": file}, follow=True)
    assert "Everything in the file" in report.text
    page.unroute("**/api/v1/inspections/**")
    form.send_now(page)
    inspecting.all_sent(page)
    stored = Inspection.objects.get()
    assert (stored.inspector, stored.uploader_name, stored.photos.count()) == (volunteer, "officer", 1)
    assert (stored.building.name, stored.building.latitude, stored.building.notice) == ("Shed", 19.912, "red")


def test_staff_reinspect_a_known_building_and_a_refusal_loses_nothing(
    open_page, response, surveyor, engineer, building
):
    red = inspect(engineer, response, building, "red")
    page = form.open_home(form.phone_of(open_page, surveyor))
    page.click("#to-inspections")
    inspecting.start_new(page, "")
    page.locator("#known-buildings button", has_text="Red: do not use").click()
    expect(page.locator("h1")).to_have_text(building.name)
    inspecting.rate(page)
    form.add_photo(page, jpeg())
    refusal = json.dumps({"errors": {"note": ["Not today."]}})
    page.route("**/api/v1/inspections/**", lambda route: route.fulfill(status=400, body=refusal))
    inspecting.finish(page)
    expect(page.locator("#sending-state")).to_contain_text("Not today.")
    expect(form.open_home(page).locator("#work-summary")).to_contain_text("1 to send")

    inspecting.card(inspecting.open_home(page), building.name, "refused").get_by_text(
        "Put it right", exact=True
    ).click()
    inspecting.choose(page, note="Corrected")
    page.route(
        "**/api/v1/inspections/*/",
        lambda route: route.continue_() if "Corrected" in route.request.post_data else route.fallback(),
    )
    inspecting.finish(page)
    inspecting.go_home(page)
    page.on("dialog", lambda dialog: dialog.accept())
    expect(inspecting.card(page, building.name, "refused")).to_contain_text("Photos sent: 0 of 1")
    page.get_by_text("Leave out those photos").click()
    inspecting.all_sent(page)
    green = Inspection.objects.exclude(pk=red.pk).get()
    assert (green.note, green.building.notice, green.building.notice_disputed) == (
        "Corrected",
        "green",
        False,
    )


def test_the_rule_is_the_servers_and_the_longest_notice_fits(open_page, response, volunteer):
    response.authority = "สำนักการโยธา " * 15
    response.save()
    page = inspecting.open_home(form.phone_of(open_page, volunteer, locale="th-TH"))
    inspecting.start_new(page, "W" * 1000)
    every = [
        dict(zip(inspecting.DANGERS, each, strict=True))
        for each in itertools.product(Rating.values, repeat=6)
    ]
    propose = """async (every) => {
        const { proposedNotice } = await import("/static/field/inspection/rules.js");
        const { setup } = await import("/static/field/outbox_page.js");
        return every.map((ratings) => proposedNotice(ratings, setup.words.dangers));
    }"""
    assert len(every) == 729 and page.evaluate(propose, every) == [proposed_notice(each) for each in every]

    inspecting.rate(page, went_inside=False, collapse="severe")
    page.check("[name=barricades]")
    page.check("[name=detailed_evaluation]")
    inspecting.choose(page, restrictions="W" * 1001, licence="W" * 100)
    page.click("#finish")
    expect(page.locator("#error-restrictions")).to_contain_text("1")
    inspecting.choose(page, restrictions="x\n" * 14 + "W" * 968 + " END")
    body = inspecting.finish(page).locator(".sheet-body")
    assert body.evaluate("(body) => body.scrollHeight <= body.clientHeight")
    assert "END" in inspecting.printed(page).text and not scrolls_sideways(page)
    inspecting.go_home(page)
    inspecting.all_sent(page)
    assert len(Inspection.objects.get().restrictions) == 1000


def test_a_full_phone_sends_directly_and_learns_of_a_stricter_notice(
    open_page, response, volunteer, engineer
):
    case = assign(response, volunteer, "Market")
    page = inspecting.open_home(form.phone_of(open_page, volunteer))
    inspecting.start(page, "Market")
    red = inspect(engineer, response, {"uid": str(case.uid), "name": "Market"}, "red")
    page.evaluate("() => { IDBObjectStore.prototype.put = () => { throw new Error('full') } }")
    inspecting.rate(page)
    page.route("**/api/v1/inspections/**", lambda route: (route.fetch(), route.abort()), times=1)
    page.click("#finish")
    expect(page.locator("#send-problem")).to_contain_text("could not keep it")
    inspecting.finish(page)
    expect(page.locator("#outdated")).to_contain_text("Red: do not use")
    expect(page.locator("#print")).to_be_hidden()
    assert Inspection.objects.exclude(pk=red.pk).get().seen == []

    office = open_page(engineer, at=f"/notices/{red.uid}/print/")
    office.wait_for_selector("#sheet[data-ready]")
    assert inspecting.printed(office).address.endswith(f"/n/{red.code}/")
