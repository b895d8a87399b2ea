"""A day's work from the home screen, with no signal."""

import json
import random
from collections import Counter

from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from screening.accounts.models import User
from screening.buildings.assigning import assign
from screening.buildings.models import (
    Assignment,
    Building,
    Campus,
    ConflictingVersion,
    Photo,
    Revision,
    Source,
    State,
    Survey,
)
from screening.buildings.surveys.review import send_back
from tests.browser import form
from tests.browser.checks import serious_faults
from tests.browser.chromium import PHONE, launch_options
from tests.browser.link import link_to
from tests.cast import jpeg, make_building


def start(page, shelf, name, action):
    page.locator(f"#{shelf} li", has_text=name).get_by_role("link", name=action).click()
    page.wait_for_selector("#steps")


def test_assignments_a_campus_and_a_survey_sent_back_are_done_offline(
    open_page, organisation, surveyor, officer
):
    clinic, gone = (make_building(organisation, source=Source.DESK, name=name) for name in ("Clinic", "Gone"))
    campus = Campus.objects.create(
        organisation=organisation, name="Hill school", province="57", district="5701"
    )
    for target in (clinic, gone, campus):
        assign(target, surveyor, officer)
    returned = make_building(organisation, surveyor=surveyor, name="Library").survey
    send_back(returned, officer, "Add <b>the front</b>")
    page = form.ready_for_offline(form.phone_of(open_page, surveyor, "allow"))
    expect(page.locator("#assignments li")).to_have_count(3)
    page.context.set_offline(True)
    form.open_home(page)
    expect(page.locator("#work-map.leaflet-container, #work-map .leaflet-container")).to_be_visible()

    start(page, "assignments", "Clinic", "Survey this building")
    expect(page.locator("[name=occupants]")).to_have_value("280")
    for group in form.FINDING_GROUPS:
        form.answer_the_rest(page, group)
    expect(form.queue(page).locator(".score-figure")).to_have_count(2)

    start(page, "assignments", "Gone", "Survey this building")
    form.answer(page, storeys="not a number", outcome="demolished")
    form.queue(page)

    start(page, "assignments", "Hill school", "Add a building here")
    form.answer(page, name="Canteen")
    form.queue(page)
    form.answer(form.open_form(page), outcome="refused", name="Locked shop")
    form.queue(page)
    expect(page.locator("#assignments h3")).to_have_text(["Hill school"])
    assert Axe().run(page).violations_count == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]

    start(page, "returned", "Library", "Put it right")
    expect(page.locator("#draft-origin")).to_contain_text("Add <b>the front</b>")
    form.add_photo(page, jpeg(), "front")
    form.queue(page)
    page.context.set_offline(False)
    form.all_sent(page)
    expect(page.locator("#returned")).to_be_hidden()

    returned.refresh_from_db()
    assert (returned.state, returned.revisions.count(), returned.photos.count()) == (State.SUBMITTED, 2, 1)
    assert clinic.surveys.get(source=Source.FIELD).latest_revision().facts["occupants"] == 280
    assert gone.surveys.get(source=Source.FIELD).outcome == "demolished"
    assert Survey.objects.filter(outcome="refused").count() == 1
    assert Building.objects.get(name="Canteen").campus == campus

    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="No more buildings here").click()
    expect(page.locator("#assignments")).to_be_hidden()
    assert not Assignment.objects.open().exists()


def test_the_next_shophouse_copies_what_a_row_shares_and_nothing_of_its_own(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    own = {"reference": "S-1", "address": "1 Market Road", "notes": "Cracked", "deterioration": True}
    form.walk_around(page, name="Shop 1", soft_storey=True, **own)
    form.add_members(page, "columns", count=6, width_cm=20, depth_cm=20)
    form.add_photo(page, jpeg())
    form.send(page)
    form.open_home(page).click("#like-last")
    expect(page.locator("#draft-origin")).to_contain_text("Copied from “Shop 1”")
    expect(page.locator("[name=name]")).to_have_value("")
    form.answer(page, name="Shop 2")
    form.send(page)

    first, second = Revision.objects.order_by("id")
    shared = {key: value for key, value in first.facts.items() if key not in {*own, "latitude", "longitude"}}
    assert second.facts == {**shared, "name": "Shop 2"}
    assert (second.members, second.position) == (first.members, {})
    assert (Building.objects.count(), Photo.objects.count()) == (2, 1)


def test_an_officer_uploads_the_outbox_file_and_the_phones_later_send_adds_nothing(
    open_page, surveyor, officer, tmp_path
):
    page = form.open_form(form.phone_of(open_page, surveyor))
    page.route("**/api/v1/surveys/**", lambda route: route.abort())
    form.walk_around(page)
    form.add_photo(page, jpeg(), "front", "หน้าอาคาร")
    form.queue(page)
    form.answer(form.open_form(page), name="Half done", storeys="2,5")
    form.kept(page)
    with page.expect_download() as saved:
        form.open_home(page).click("#save-outbox")
    saved.value.save_as(path := tmp_path / "outbox.json")
    [draft] = [each for each in json.loads(path.read_bytes())["surveys"] if not each["finished"]]
    assert draft["draft"]["answers"]["storeys"] == "2,5"

    User.objects.filter(pk=surveyor.pk).update(is_active=False)
    desk = form.phone_of(open_page, officer)
    desk.goto("/assignments/outbox/")
    desk.set_input_files("[name=file]", path)
    with desk.expect_navigation():
        desk.get_by_role("button", name="Upload").click()
    assert serious_faults(desk) == []
    assert (Photo.objects.get().caption, Photo.objects.get().survey.surveyor) == ("หน้าอาคาร", surveyor)

    User.objects.filter(pk=surveyor.pk).update(is_active=True)
    counts = Revision.objects.count(), Photo.objects.count()
    page.unroute("**/api/v1/surveys/**")
    form.send_now(page)
    expect(page.locator("#outbox")).to_be_hidden()
    assert (Revision.objects.count(), Photo.objects.count()) == counts
    assert not ConflictingVersion.objects.exists()


def colour_of(building, photo):
    return (12 * building, 100 * photo, 128)


def test_twenty_buildings_offline_then_a_restart_then_a_link_that_drops_a_third_each_way(
    playwright, live_server, surveyor, tmp_path
):
    dice, fates, script_errors = random.Random(2568), Counter(), []

    def lossy(route):
        if dice.random() < 1 / 3:
            fates["request lost"] += 1
            return route.abort()
        reply = route.fetch()
        if dice.random() < 1 / 3:
            fates["reply lost"] += 1
            return route.abort()
        return route.fulfill(response=reply)

    def launch(url):
        options = PHONE | form.NO_SMOOTH_SCROLLING | launch_options()
        phone = playwright.chromium.launch_persistent_context(
            tmp_path, base_url=url, locale="en-GB", offline=link.state == "down", **options
        )
        phone.on("weberror", lambda failure: script_errors.append(str(failure.error)))
        return phone

    with link_to(live_server.url) as link:
        with launch(link.url) as phone:
            page = phone.pages[0]
            form.sign_in_unseen(page.context, surveyor)
            form.ready_for_offline(page)
            link.state = "down"
            phone.set_offline(True)
            for number in range(20):
                page.click("#like-last" if number else "#new-survey")
                page.wait_for_selector("#steps")
                if number == 0:
                    form.walk_around(page)
                form.answer(page, name=f"Shop {number}")
                files = [
                    {"name": "image.jpg", "mimeType": "image/jpeg", "buffer": jpeg(colour_of(number, each))}
                    for each in range(3)
                ]
                page.set_input_files("#photo-gallery", files)
                form.queue(page)
        assert not Survey.objects.exists()

        with launch(link.url) as phone:
            page = form.open_home(phone.pages[0])
            expect(page.locator("#outbox .work-card")).to_have_count(20)
            phone.route("**/api/v1/surveys/**", lossy)
            link.state = "up"
            phone.set_offline(False)
            form.all_sent(page, timeout=240_000)
            assert form.stored_on_device(page) == [0, 0]

    assert min(fates["request lost"], fates["reply lost"]) >= 20
    assert [model.objects.count() for model in (Building, Survey, Revision, Photo)] == [20, 20, 20, 60]
    assert (ConflictingVersion.objects.count(), script_errors) == (0, [])
    for number in range(20):
        photos = Photo.objects.filter(survey__building__name=f"Shop {number}")
        assert len(photos) == 3
        for index, photo in enumerate(photos):
            with photo.image.open("rb") as file:
                found = Image.open(file).getpixel((9, 9))
            assert max(abs(a - b) for a, b in zip(found, colour_of(number, index), strict=True)) < 6
