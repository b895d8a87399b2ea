"""Whatever goes wrong in sending, nothing is lost and nothing is stored twice."""

import pytest
from playwright.sync_api import expect

from screening.buildings.models import ConflictingVersion, Photo, Revision, Survey
from screening.buildings.surveys import versions
from tests.browser import form
from tests.cast import jpeg

SURVEY = "**/api/v1/surveys/*/"
PHOTO = "**/photos/*/"


@pytest.fixture
def page(open_page, surveyor):
    return draft_the_hall(form.phone_of(open_page, surveyor))


def draft_the_hall(page):
    form.open_form(page)
    form.answer(page, name="Hall", storeys="3")
    for colour in ("red", "green", "blue"):
        form.add_photo(page, jpeg(colour), caption=colour)
    form.kept(page)
    return page


def storeys_by_revision():
    return [revision.facts["storeys"] for revision in Revision.objects.order_by("number")]


def assert_stored_once(storeys=(3,)):
    assert Survey.objects.count() == 1
    assert storeys_by_revision() == list(storeys)
    assert sorted(Photo.objects.values_list("caption", flat=True)) == ["blue", "green", "red"]


def cut(route):
    route.abort()


def lose_the_reply(route):
    route.fetch()
    route.abort()


def reopen(page, card):
    card.get_by_role("button", name="Change the answers").click()
    page.wait_for_selector("#steps")


def test_a_refusal_links_to_its_field_and_reopens_a_queued_survey_there(page):
    form.answer(page, height_m="9000")
    problem = form.send_and_fail(page)
    page.click("#section-details > summary")
    problem.get_by_role("link", name="Height").click()
    expect(page.locator("[name=height_m]")).to_be_focused()

    page.route(SURVEY, cut)
    form.queue(page)
    page.unroute(SURVEY)
    page.locator("#drafts").get_by_role("link", name="Put it right").click()
    expect(page.locator("[name=height_m]")).to_be_focused()
    expect(page.locator("#error-height_m")).to_contain_text("9000")
    form.answer(page, height_m="9")
    form.send(page)
    assert_stored_once()


def test_a_survey_stays_queued_until_the_server_confirms_its_id_and_holds_back_no_other(page):
    faults = [
        {"status": 500, "body": "Server error"},
        {"status": 200, "body": "<h1>Wi-Fi sign-in</h1>"},
        {"status": 200, "json": {"uid": "another survey"}},
        {"status": 400, "body": "<h1>A proxy's refusal</h1>"},
    ]
    tries = []

    def fail_the_hall(route):
        if route.request.post_data_json["facts"]["name"] != "Hall":
            return route.continue_()
        route.fulfill(**faults[len(tries) % len(faults)])
        return tries.append(route.request.post_data)

    page.route(SURVEY, fail_the_hall)
    card = form.queue(page)
    while len(tries) <= len(faults):
        with page.expect_response(SURVEY):
            page.click("#send-now")
    expect(card).to_contain_text("did not confirm")
    assert form.stored_on_device(page) == [1, 3]
    assert len(set(tries)) == 1

    form.answer(form.open_form(page), name="Shed")
    form.send(page)
    assert [revision.facts["name"] for revision in Revision.objects.all()] == ["Shed"]
    page.unroute(SURVEY)
    form.all_sent(form.open_home(page))
    assert (Survey.objects.count(), Photo.objects.count()) == (2, 3)
    assert form.stored_on_device(page) == [0, 0]


@pytest.mark.parametrize("locks", [True, False], ids=["with locks", "without, as on plain HTTP"])
def test_two_tabs_sending_at_once_and_again_store_one_survey(page, locks):
    if not locks:
        page.context.add_init_script("delete Navigator.prototype.locks")
    page.context.route(SURVEY, cut)
    form.queue(page)
    other = form.open_home(page.context.new_page())
    page.context.unroute(SURVEY)
    page.context.route(SURVEY, lose_the_reply, times=1)
    for tab in (page, other):
        tab.evaluate("dispatchEvent(new Event('online'))")
    for tab in (page, other):
        form.all_sent(tab)
    assert_stored_once()


def test_an_edit_after_a_lost_reply_is_a_second_revision_and_no_conflict(page):
    page.route(SURVEY, cut)
    page.route(SURVEY, lose_the_reply, times=1)
    reopen(page, form.queue(page))
    page.unroute(SURVEY)
    form.answer(page, storeys="4")
    form.send(page)
    assert_stored_once(storeys=(3, 4))
    assert not ConflictingVersion.objects.exists()


def test_a_cut_during_the_second_photo_shows_one_of_three_and_a_retry_sends_the_rest(page):
    requests = []
    page.on("request", lambda request: "/photos/" in request.url and requests.append(request.url))
    page.route(PHOTO, cut)
    page.route(PHOTO, lambda route: route.continue_(), times=1)
    card = form.queue(page)
    expect(card).to_contain_text("1 of 3")
    expect(card.locator(".photo-states li")).to_have_text(
        ["Photo 1: Sent", "Photo 2: Not sent yet", "Photo 3: Not sent yet"]
    )
    page.unroute(PHOTO)
    form.all_sent(page)
    assert requests.count(requests[0]) == 1
    assert_stored_once()


def test_a_refused_photo_is_named_and_holds_back_no_other(page):
    page.route(PHOTO, lambda route: route.fulfill(status=413), times=1)
    expect(form.send_and_fail(page).get_by_role("link")).to_contain_text("Photo 1")
    assert Photo.objects.count() == 2
    form.send(page)
    assert_stored_once()


def test_a_photo_that_the_server_may_have_deleted_is_not_offered_back(page):
    form.send(page)
    form.open_form(page, f"?survey={Survey.objects.get().uid}")
    form.reveal(page.locator(".photo").first).get_by_role("button", name="Remove").click()
    expect(page.get_by_role("button", name="Put back")).to_be_visible()
    page.route(PHOTO, lose_the_reply)
    reopen(page, form.queue(page))
    form.reveal(page.locator("#send"))
    expect(page.get_by_role("button", name="Put back")).to_have_count(0)
    page.unroute(PHOTO)
    form.send(page)
    assert Photo.objects.count() == 2


def test_after_the_login_expires_the_draft_opens_and_goes_once_signed_in_again(open_page, surveyor):
    page = draft_the_hall(form.ready_for_offline(form.phone_of(open_page, surveyor, "allow")))
    page.context.clear_cookies(name="sessionid")
    page.reload()
    expect(page.locator("[name=name]")).to_have_value("Hall")
    expect(form.queue(page)).to_contain_text("signed out")
    assert not Survey.objects.exists()
    form.sign_in_unseen(page.context, surveyor)
    form.all_sent(form.open_home(page))
    assert_stored_once()


def test_a_survey_queued_on_one_form_is_kept_and_scored_as_that_form(page, monkeypatch):
    form.walk_around(page, storeys="3", agency="OBEC")
    page.route(SURVEY, cut)
    form.queue(page)

    def next_version(route):
        description = route.fetch(headers={**route.request.headers, "if-none-match": ""}).json()
        facts = [fact for fact in description["facts"] if fact["key"] != "agency"]
        route.fulfill(json={**description, "form_version": versions.FORM_VERSION + 1, "facts": facts})

    monkeypatch.setitem(versions.REQUIRED, versions.FORM_VERSION + 1, (*versions.REQUIRED[1], ("height_m",)))
    page.route("**/description/*.json", next_version)
    form.open_home(page)
    page.unroute(SURVEY)
    form.all_sent(page)
    revision = Revision.objects.get()
    assert (revision.form_version, revision.facts["agency"]) == (versions.FORM_VERSION, "OBEC")
    assert revision.latest_result().screened["methods"]["fema"]["status"] == "scored"

    form.answer(form.open_form(page), name="On the second form")
    expect(form.send_and_fail(page).get_by_role("link")).to_contain_text("Height")


@pytest.mark.parametrize(("choice", "storeys"), [("mine", (3, 4)), ("other", (3,))])
def test_one_draft_sent_from_two_tabs_is_a_conflict_that_loses_neither(page, choice, storeys):
    other = page.context.new_page()
    other.goto(page.url)
    other.wait_for_selector("#steps")
    form.send(page)
    form.answer(other, storeys="4")
    expect(other.locator("#draft-clash")).to_be_visible()
    form.add_photo(other, jpeg("black"), caption="black")
    card = form.queue(other)
    expect(card.locator(".conflict tbody td")).to_have_text(["4", "3"])
    assert storeys_by_revision() == [3]
    assert ConflictingVersion.objects.get().content["facts"]["storeys"] == 4

    card.locator(f"[data-settle={choice}]").click()
    form.all_sent(other)
    assert storeys_by_revision() == list(storeys)
    assert sorted(Photo.objects.values_list("caption", flat=True)) == ["black", "blue", "green", "red"]
