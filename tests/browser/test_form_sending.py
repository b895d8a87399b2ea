"""Whatever goes wrong in sending, nothing is lost and nothing is stored twice."""

import pytest
from playwright.sync_api import expect

from screening.surveys.models import Photo, Revision, Survey
from tests.browser import form
from tests.browser.conftest import sign_in
from tests.cast import jpeg

SURVEY = "**/api/v1/surveys/*/"
PHOTO = "**/photos/*/"


@pytest.fixture
def page(open_page, surveyor):
    page = form.open_form(open_page(surveyor))
    form.answer(page, name="Hall", storeys="3")
    for colour in ("red", "green", "blue"):
        form.add_photo(page, jpeg(colour), caption=colour)
    return page


def storeys_by_revision():
    return [revision.facts["storeys"] for revision in Revision.objects.order_by("number")]


def assert_stored_once(storeys=(3,)):
    assert Survey.objects.count() == 1
    assert storeys_by_revision() == list(storeys)
    assert sorted(Photo.objects.values_list("caption", flat=True)) == ["blue", "green", "red"]


def lose_the_reply(route):
    route.fetch()
    route.abort()


def test_a_refusal_links_to_its_field_inside_a_folded_section(page):
    form.answer(page, height_m="9000")
    problem = form.send_and_fail(page)
    page.click("#section-details > summary")
    problem.get_by_role("link", name="Height").click()
    expect(page.locator("[name=height_m]")).to_be_focused()
    expect(page.locator("#error-height_m")).to_contain_text("9000")
    form.answer(page, height_m="9")
    form.send(page)
    assert_stored_once()


@pytest.mark.parametrize(
    ("fault", "notice"),
    [
        (lambda route: route.abort(), "No connection"),
        (lose_the_reply, "No connection"),
        (lambda route: route.fulfill(status=500, body="Server error"), "did not confirm"),
        (lambda route: route.fulfill(status=200, body="<h1>Wi-Fi sign-in</h1>"), "did not confirm"),
    ],
    ids=["no network", "lost reply", "500", "sign-in page with 200"],
)
def test_a_failed_send_can_be_repeated(page, fault, notice):
    page.route(SURVEY, fault, times=1)
    expect(form.send_and_fail(page)).to_contain_text(notice)
    form.send(page)
    assert_stored_once()


def test_an_edit_after_a_lost_reply_is_a_second_revision_and_no_conflict(page):
    page.route(SURVEY, lose_the_reply, times=1)
    form.send_and_fail(page)
    form.answer(page, storeys="4")
    form.send(page)
    assert_stored_once(storeys=(3, 4))


def test_a_cut_during_the_second_photo_shows_one_of_three_and_a_retry_sends_the_rest(page):
    requests = []

    def cut_the_second(route):
        requests.append(route.request.url)
        route.abort() if len(requests) == 2 else route.continue_()

    page.route(PHOTO, cut_the_second)
    form.send_and_fail(page)
    expect(page.locator("#send-progress")).to_contain_text("1 of 3")
    form.send(page)
    assert requests.count(requests[0]) == 1
    assert_stored_once()


def test_a_refused_photo_is_named_and_holds_back_no_other(page):
    form.add_photo(page, b"not a picture")
    expect(form.send_and_fail(page).get_by_role("link")).to_contain_text("Photo 4")
    assert_stored_once()
    page.locator(".photo").last.get_by_role("button", name="Remove").click()
    form.send(page)
    assert_stored_once()


def test_a_photo_that_the_server_may_have_deleted_is_not_offered_back(page):
    form.send(page)
    form.open_form(page, f"?survey={Survey.objects.get().uid}")
    page.locator(".photo").first.get_by_role("button", name="Remove").click()
    expect(page.get_by_role("button", name="Put back")).to_be_visible()
    page.route(PHOTO, lose_the_reply, times=1)
    form.send_and_fail(page)
    expect(page.get_by_role("button", name="Put back")).to_have_count(0)
    form.send(page)
    assert Photo.objects.count() == 2


def test_after_signing_in_again_in_another_tab_the_survey_goes(page, surveyor):
    page.context.clear_cookies()
    expect(form.send_and_fail(page)).to_contain_text("signed out")
    sign_in(page.context.new_page(), surveyor)
    form.send(page)
    assert_stored_once()


def test_a_conflict_is_shown_and_both_versions_are_kept(page):
    form.send(page)
    query = f"?survey={Survey.objects.get().uid}"
    form.open_form(page, query)
    other = form.open_form(page.context.new_page(), query)
    form.answer(other, storeys="4")
    form.send(other)

    form.answer(page, storeys="5")
    expect(form.send_and_fail(page)).to_contain_text("changed elsewhere")
    assert storeys_by_revision() == [3, 4]
    form.send(page, "#send-after")
    assert_stored_once(storeys=(3, 4, 5))


def test_leaving_with_unsent_work_asks_first(page):
    page.click("[name=name]")
    with page.expect_event("dialog") as asked:
        page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()
    expect(page.locator("[name=name]")).to_have_value("Hall")
