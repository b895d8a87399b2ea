from django.utils import timezone
from playwright.sync_api import expect

from screening.accounts.models import Role
from screening.buildings.models import Response
from screening.fieldwork.models import Case, Volunteer
from tests.browser.checks import scrolls_sideways, serious_faults
from tests.cast import make_user


def test_the_office_takes_calls_divides_them_and_corrects_a_grouping(open_page, organisation, officer):
    response = Response.objects.create(organisation=organisation, name="Test", struck_at=timezone.now())
    for number in (1, 2):
        user = make_user(organisation, Role.VOLUNTEER, f"Volunteer {number}")
        Volunteer.objects.create(response=response, user=user, admitted_at=timezone.now())
    page = open_page(officer, at=f"/responses/{response.uid}/queue/")
    page.get_by_role("link", name="Take a call").click()
    for name, complaint in [
        ("Example Place", "cracks"),
        ("example place", "annex"),
        ("Old Mill", "collapsed"),
    ]:
        expect(page.get_by_label("Building name")).to_be_focused()
        page.keyboard.type(name)
        page.get_by_label("District").fill("Chatuchak")
        page.get_by_label("Complaint").fill(complaint)
        page.get_by_role("button", name="Save, and take the next call").click()
        expect(page.get_by_text(f"Call saved: {name}")).to_be_visible()
    assert (serious_faults(page), scrolls_sideways(page)) == ([], False)

    page.get_by_role("link", name="Queue", exact=True).click()
    expect(page.locator("tbody a")).to_have_text(["Old Mill", "Example Place"])
    page.get_by_label("Status").select_option("unassigned")
    page.wait_for_url("**state=unassigned**")
    page.get_by_text("Give cases to inspectors").click()
    page.get_by_label("All volunteers").check()
    assert (serious_faults(page), scrolls_sideways(page)) == ([], False)
    page.get_by_role("button", name="Divide among these people").click()
    expect(page.get_by_text("No case matches")).to_be_visible()
    assert {str(case.inspector) for case in Case.objects.all()} == {"Volunteer 1", "Volunteer 2"}

    page.get_by_role("link", name="Show the whole queue").click()
    page.get_by_role("link", name="Example Place").click()
    page.locator(".calls li", has_text="annex").get_by_role("checkbox").check()
    page.get_by_role("button", name="Ticked calls are about another building").click()
    expect(page.locator(".calls li")).to_have_count(1)
    assert (serious_faults(page), scrolls_sideways(page)) == ([], False)
    page.get_by_role("button", name="Join", exact=True).click()
    expect(page.locator(".calls li")).to_have_count(2)
