"""axe-core, at 360 px, on the pages that no other test examines."""

import io

import pytest
from django.urls import reverse

from screening.accounts import links
from screening.accounts.models import Role
from screening.accounts.setup import first_admin_link
from screening.buildings.curation.removals import delete
from screening.buildings.detail import TABS
from screening.buildings.surveys.photos import add_photo
from tests.browser import form
from tests.browser.checks import scrolls_sideways, serious_faults
from tests.browser.chromium import PHONE
from tests.cast import jpeg, make_building
from tests.screening.analysis.frames.frames import save_tiny
from tests.screening.bridges.made import make_bridge

SMALL_PHONE = PHONE | {"viewport": {"width": 360, "height": 740}}


@pytest.fixture
def faults():
    """By address, so that one run names every page at fault."""
    return {}


@pytest.fixture
def examine(faults):
    def examined(page, path=None, status=200):
        if path:
            assert page.goto(path).status == status, path
        page.wait_for_load_state()
        page.evaluate(
            "document.querySelectorAll('main details:not(.drop-down)').forEach((fold) => (fold.open = true))"
        )
        if found := serious_faults(page) + ["scrolls sideways"] * scrolls_sideways(page):
            faults[page.url] = found

    return examined


def test_pages_for_those_not_signed_in(open_page, organisation, surveyor, examine, faults, settings):
    settings.EMAIL_HOST = "localhost"
    page = open_page(device=SMALL_PHONE, locale="th-TH")
    page.goto(reverse("accounts:sign_in"))
    page.fill("[name=username]", "nobody")
    page.fill("[name=password]", "wrong")
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    examine(page)
    examine(page, reverse("accounts:forgotten"))
    examine(page, reverse("accounts:email_sent"))
    examine(page, first_admin_link())
    examine(page, links.invite(organisation, Role.SURVEYOR).path)
    examine(page, links.reset_link(surveyor).path)
    examine(page, reverse("accounts:invitation", args=["unknown"]), 404)
    assert faults == {}


def test_pages_about_people(open_page, admin, surveyor, examine, faults):
    links.invite(admin.organisation, Role.OFFICER, by=admin, name="New officer")
    page = form.phone_of(open_page, admin, device=SMALL_PHONE)
    for name in ("profile", "change_password", "people"):
        examine(page, reverse(f"accounts:{name}"))
    examine(page, reverse("accounts:person", args=[surveyor.uid]))
    examine(page, reverse("accounts:invite"))
    with page.expect_navigation():
        page.get_by_role("button", name="Make the invitation link").click()
    examine(page)
    assert faults == {}


def test_pages_about_one_building(open_page, admin, engineer, surveyor, examine, faults):
    members = {"upper_floor_area_m2": 313.2, "column_area_m2": 2.16, "infill_solid_x_m2": 1.8}
    building = make_building(admin.organisation, surveyor=surveyor, **members)
    twin, deleted = (make_building(admin.organisation, surveyor=surveyor, storeys=3) for _ in range(2))
    add_photo(building.survey, io.BytesIO(jpeg()), tag="front")
    delete(deleted, admin, "Entered twice")
    page = form.phone_of(open_page, admin, device=SMALL_PHONE)
    examine(page, building.get_absolute_url())
    for title in (title for key, title in TABS[1:] if key != "inspections"):  # it has had none
        page.get_by_role("main").get_by_role("link", name=str(title), exact=True).click()
        examine(page)
    merge = f"{reverse('curation:merge')}?keep={building.uid}"
    examine(page, merge)
    examine(page, f"{merge}&merge={twin.uid}")
    examine(page, reverse("curation:delete", args=[building.uid]))
    examine(page, reverse("curation:removed"))
    examine(page, deleted.get_absolute_url(), 404)
    page.context.clear_cookies()
    form.sign_in_unseen(page.context, engineer)
    examine(page, reverse("curation:overrule", args=[building.uid]))
    assert faults == {}


def test_office_pages(open_page, admin, surveyor, examine, faults):
    building = make_building(admin.organisation, surveyor=surveyor, campus="North")
    save_tiny(building, admin)
    make_bridge(admin.organisation)
    page = form.phone_of(open_page, admin, device=SMALL_PHONE)
    assert page.request.get(reverse("reports:building", args=[building.uid])).ok
    for name in (
        "reports:list",
        "review:queue",
        "fragility:list",
        "frames:list",
        "tools:index",
        "bridges:list",
        "samples",
        "imports:start",
        "assignments:upload_outbox",
        "maps:outlines",
        "dashboard:campus_ranking",
        "dashboard:survey_next",
        "dashboard:progress_district",
        "dashboard:methods",
    ):
        examine(page, reverse(name))
    examine(page, reverse("review:survey", args=[building.survey.uid]))
    examine(page, "/no-such-page/", 404)
    assert faults == {}


def test_the_whole_survey_form_with_a_refusal(open_page, surveyor, examine, faults):
    page = form.open_form(form.phone_of(open_page, surveyor, device=SMALL_PHONE))
    form.answer(page, name="Hall", storeys="two", building_type="C3")
    form.add_photo(page, jpeg())
    form.add_members(page, "walls")
    form.do_level2(page)
    form.send_and_fail(page)
    for tab in page.locator("[data-step]").all():
        tab.click()
        examine(page)
    examine(page, reverse("accounts:people"), 403)
    assert faults == {}
