"""A phone may end the browser at any moment, with no chance to finish writing."""

import os
import signal
from contextlib import suppress

from PIL import Image
from playwright.sync_api import expect

from screening.buildings.models import ConflictingVersion, Inspection, Photo, Revision, Survey
from tests.browser import form, inspecting
from tests.browser.chromium import PHONE, launch_options
from tests.browser.link import link_to
from tests.cast import jpeg
from tests.inspecting import make_response
from tests.processes import wait_until

SURVEYS, PHOTOS_EACH = 6, 3


def colour_of(survey, photo):
    return (30 * survey, 100 * photo, 128)


def process_ids(phone):
    processes = phone.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    return [each["id"] for each in sorted(processes, key=lambda each: each["type"] != "browser")]


def kill(phone, ids):
    with phone.expect_event("close"):
        for each in ids:
            with suppress(ProcessLookupError):
                os.kill(each, signal.SIGKILL)


def fill_outbox(page):
    for number in range(SURVEYS):
        page.click("#like-last" if number else "#new-survey")
        page.wait_for_selector("#steps")
        if number == 0:
            form.walk_around(page)
        form.answer(page, name=f"Shop {number}")
        for index in range(PHOTOS_EACH):
            form.add_photo(page, jpeg(colour_of(number, index)), caption=str(index))
        form.queue(page)


def test_a_full_outbox_survives_a_kill_and_another_while_it_is_being_sent(
    playwright, live_server, surveyor, tmp_path
):
    def launch():
        options = PHONE | form.NO_SMOOTH_SCROLLING | launch_options()
        return playwright.chromium.launch_persistent_context(
            tmp_path, base_url=link.url, locale="en-GB", **options
        )

    make_response(surveyor.organisation)
    with link_to(live_server.url) as link:
        with launch() as phone:
            form.sign_in_unseen(phone, surveyor)
            inspecting.ready_for_offline(form.ready_for_offline(phone.pages[0]))

        link.state = "down"
        with launch() as phone:
            page = form.open_home(phone.pages[0])
            fill_outbox(page)
            inspecting.start_new(inspecting.open_home(page), "Half inspected")
            inspecting.rate(page, leaning="severe")
            form.kept(page)
            kill(phone, process_ids(phone))
        assert not Survey.objects.exists()

        with launch() as phone:
            page = inspecting.open_home(phone.pages[0])
            inspecting.card(page, "Half inspected", "drafts").get_by_role("link").click()
            inspecting.finish(page)
            expect(form.open_home(page).locator("#outbox .work-card")).to_have_count(SURVEYS)
            assert form.stored_on_device(page) == [SURVEYS + 1, SURVEYS * PHOTOS_EACH]
            ids = process_ids(phone)
            link.state = "up"
            form.send_now(page)
            wait_until(Photo.objects.exists)
            kill(phone, ids)
        assert Photo.objects.count() < SURVEYS * PHOTOS_EACH

        with launch() as phone:
            page = form.open_home(phone.pages[0])
            form.all_sent(page, timeout=120_000)
            assert form.stored_on_device(page) == [0, 0]

    assert sorted(each.facts["name"] for each in Revision.objects.filter(survey__source="field")) == [
        f"Shop {number}" for number in range(SURVEYS)
    ]
    assert Inspection.objects.get().notice == "red"
    assert not ConflictingVersion.objects.exists()
    for number in range(SURVEYS):
        photos = Photo.objects.filter(survey__building__name=f"Shop {number}").order_by("caption")
        assert [photo.caption for photo in photos] == [str(index) for index in range(PHOTOS_EACH)]
        for index, photo in enumerate(photos):
            with photo.image.open("rb") as file:
                found = Image.open(file).getpixel((9, 9))
            assert max(abs(a - b) for a, b in zip(found, colour_of(number, index), strict=True)) < 6
