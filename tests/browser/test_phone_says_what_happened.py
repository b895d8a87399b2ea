"""What the phone tells a surveyor about sign-ins, send-backs and campuses, and what it keeps meanwhile."""

import re
from datetime import datetime, timedelta

from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from screening.buildings.assigning import assign
from screening.buildings.models import Building, ConflictingVersion, Photo, Revision, Source, State, Survey
from screening.buildings.surveys.review import approve, send_back
from tests.browser import form
from tests.browser.checks import serious_faults
from tests.cast import jpeg, make_building, make_campus_record
from tests.device import new_survey, send

SURVEYS = "**/api/v1/surveys/**"


def cut(route):
    route.abort()


def follow(page, shelf, action):
    page.locator(f"#{shelf}").get_by_role("link", name=action).click()
    page.wait_for_selector("#steps")


def test_an_ended_sign_in_is_told_and_signing_out_offline_locks_the_drafts(open_page, surveyor, officer):
    page = form.ready_for_offline(form.phone_of(open_page, surveyor, "allow"))
    form.answer(form.open_form(page), name="Half done")
    form.kept(page)

    page.context.clear_cookies(name="sessionid")
    for offline in (False, True):
        page.context.set_offline(offline)
        form.open_home(page)
        expect(page.locator("#work-contact").get_by_role("link", name="Sign in again")).to_be_visible()
        expect(page.get_by_text("Ready for offline use")).to_be_hidden()
    assert serious_faults(page) == []
    page.context.set_offline(False)
    form.sign_in(page, surveyor)
    form.open_home(page)
    expect(page.get_by_text("Ready for offline use")).to_be_visible()

    [session] = [each["value"] for each in page.context.cookies() if each["name"] == "sessionid"]
    page.context.set_offline(True)
    page.context.route(
        "**/*", lambda route: route.abort() if "sign-in" in route.request.url else route.fallback()
    )
    expect(form.open_home(page).locator("#work-contact")).to_contain_text("Your assignments are as they were")
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#hand-over")
    expect(page.locator("#locked-work")).to_contain_text(": 1.")
    expect(page.locator("main")).not_to_contain_text("Half done")

    page.context.unroute("**/*")
    page.context.set_offline(False)
    page.goto("/buildings/")
    expect(page.get_by_role("heading", level=1)).to_have_text("Sign in")
    assert not Session.objects.filter(session_key=session).exists()
    form.open_home(form.sign_in(page, officer))
    expect(page.locator("#locked-work")).to_be_visible()
    expect(page.locator("main")).not_to_contain_text("Half done")

    form.sign_in_unseen(page.context, surveyor)
    expect(form.open_home(page).locator("#drafts")).to_contain_text("Half done")


def test_a_send_back_shows_on_a_draft_of_it_and_sending_answers_it(
    open_page, organisation, surveyor, officer
):
    survey = make_building(organisation, surveyor=surveyor).survey
    page = form.open_form(form.phone_of(open_page, surveyor), f"?survey={survey.uid}")
    form.add_photo(page, jpeg())
    form.kept(page)
    send_back(survey, officer, "Add the front")

    expect(form.open_home(page).locator("#drafts")).to_contain_text("Add the front")
    follow(page, "drafts", "Continue")
    expect(page.locator("#draft-origin")).to_contain_text("Add the front")
    form.send(page)
    assert Survey.objects.get().state == State.SUBMITTED
    expect(form.open_home(page).locator("#sent")).to_contain_text("Awaiting review")


def test_a_resurvey_shows_its_own_result_and_leaves_recorded_damage_alone(
    open_page, organisation, surveyor, officer
):
    damage = {"damage_state": "severe", "damage_event": "Mae Lao", "damage_date": "2014-05-05"}
    building = make_building(organisation, surveyor=surveyor, **damage)
    approve(building.survey, officer)
    page = form.open_form(form.phone_of(open_page, surveyor), f"?building={building.uid}")
    expect(page.locator(".known-damage")).to_contain_text("Mae Lao, 5 May 2014")
    form.answer(page, name="Seen again", storeys="5")
    form.send(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("Seen again")
    expect(page.locator(".building-title")).to_contain_text("Awaiting review")
    assert Revision.objects.latest("id").facts.keys().isdisjoint(damage)


def test_a_building_with_no_survey_that_counts_is_prefilled(open_page, client_of, surveyor, officer):
    page = form.phone_of(open_page, surveyor)
    for outcome, assigned in (("refused", True), ("surveyed", True), ("refused", False)):
        first = new_survey(campus="Hill school") | {"outcome": outcome}
        send(client_of(surveyor), first)
        building = Building.objects.get(uid=first["building"])
        if outcome == "surveyed":
            send_back(building.survey, officer, "Go again")
        if assigned:
            assign(building, surveyor, officer)
            expect(form.open_home(page).locator("#assignments li")).to_have_count(1)
        form.open_form(page, f"?building={building.uid}")
        expect(page.locator("[name=campus]")).to_have_value("Hill school")
        form.send(page)
        facts = Revision.objects.latest("id").facts
        assert [facts[key] for key in ("name", "latitude", "campus")] == [
            "อาคารเรียน 1",
            19.912,
            "Hill school",
        ]


def test_a_campus_shows_its_visits_and_the_next_building_stays_on_it(
    open_page, organisation, surveyor, officer
):
    record = make_campus_record(organisation, "Hill school")
    assign(record, surveyor, officer)
    page = form.open_home(form.phone_of(open_page, surveyor))
    follow(page, "assignments", "Add a building here")
    form.answer(page, outcome="demolished")
    expect(form.send_and_fail(page)).to_contain_text("Give a name or a position")
    form.answer(page, outcome="refused")
    form.send(page)
    assert Building.objects.get().outcome == "refused"

    follow(form.open_home(page), "assignments", "Add a building here")
    form.answer(page, name="Canteen")
    form.send(page)
    for name, campus in (("Hall", "Hill school"), ("Clinic", "Health centre")):
        form.open_home(page).click("#like-last")
        expect(page.locator("[name=campus]")).to_have_value("Hill school")
        form.answer(page, name=name, campus=campus)
        form.send(page)
        assert Building.objects.get(name=name).campus.name == campus
    assert record.campus.buildings.filter(source=Source.FIELD).count() == 2
    expect(form.open_home(page).locator(".campus-visits li")).to_contain_text(
        ["Hill school: Entry refused", "Canteen: Surveyed", "Hall: Surveyed"]
    )


def test_an_ended_visit_needs_a_name_or_a_position(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    form.answer(page, outcome="refused")
    expect(form.send_and_fail(page)).to_contain_text("Give a name or a position")
    assert not Building.objects.exists()
    form.use_gps(page)
    form.send(page)
    assert Building.objects.get().latitude == 19.912


def queued_hall(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    page.route(SURVEYS, cut)
    form.answer(page, name="Hall", storeys="3")
    form.add_photo(page, jpeg(), caption="Front")
    form.queue(page).get_by_role("button", name="Change the answers").click()
    page.wait_for_selector("#steps")
    return page


def test_a_survey_opened_for_changes_and_left_is_still_sent(open_page, surveyor):
    page = form.open_home(queued_hall(open_page, surveyor))
    expect(page.locator("#work-summary")).to_contain_text("1 to send, 0 unfinished")

    page.get_by_role("button", name="Change the answers").click()
    form.answer(page, storeys="4")
    form.kept(page)
    expect(form.open_home(page).locator("#work-summary")).to_contain_text("1 to send, 1 unfinished")
    expect(page.locator(".clash")).to_have_count(0)
    page.unroute(SURVEYS)
    form.send_now(page)
    expect(page.locator("#outbox")).to_be_hidden()
    assert (Revision.objects.earliest("id").facts["storeys"], Photo.objects.count()) == (3, 1)

    follow(page, "drafts", "Continue")
    form.send(page)
    assert (Survey.objects.get().latest_revision().facts["storeys"], Photo.objects.count()) == (4, 1)
    assert (ConflictingVersion.objects.count(), form.stored_on_device(page)) == (0, [0, 0])


def test_finished_changes_take_the_queued_surveys_place(open_page, surveyor):
    page = queued_hall(open_page, surveyor)
    form.answer(page, storeys="4")
    form.queue(page)
    assert form.stored_on_device(page) == [1, 1]
    page.unroute(SURVEYS)
    form.send_now(page)
    form.all_sent(page)
    assert ({each.facts["storeys"] for each in Revision.objects.all()}, Photo.objects.count()) == ({4}, 1)


def test_the_last_district_is_dropped_far_from_it_and_on_another_day(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    form.answer(page, name="Hall", province="57", district="5701")
    form.use_gps(page)
    form.send(page)
    district = form.open_form(page).locator("[name=district]")
    form.answer(page, latitude="19.913", longitude="99.826")
    expect(district).to_have_value("5701")
    form.answer(page, latitude="25")
    expect(district).to_have_value("")

    page.clock.set_fixed_time(datetime.now() + timedelta(days=2))
    expect(form.open_form(page).locator("[name=province]")).to_have_value("57")
    expect(district).to_have_value("")


def test_the_pin_map_names_its_site_and_credits_its_tiles(open_page, surveyor, settings):
    settings.TILE_URL = "https://tiles.example/{z}/{x}/{y}.png"
    page = form.phone_of(open_page, surveyor)
    page.route(
        "https://tiles.example/**", lambda route: route.fulfill(body=jpeg(), content_type="image/jpeg")
    )
    with page.expect_request(re.compile("tiles.example")) as tile:
        form.tap(form.open_form(page), "#open-map")
    assert re.fullmatch(r"http://localhost:\d+/", tile.value.headers.get("referer", ""))
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("OpenStreetMap contributors")


def test_the_camera_asks_for_any_image_and_no_file_extension(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    expect(page.locator("#photo-camera")).to_have_attribute("accept", "image/*")
