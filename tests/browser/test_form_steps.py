"""The form's steps, and what it works out for the surveyor."""

import pytest
from playwright.sync_api import expect

from screening.buildings.assigning import assign
from screening.buildings.models import Building, Revision, Source, Survey
from screening.buildings.surveys.review import approve
from tests.browser import form
from tests.browser.chromium import DESKTOP
from tests.cast import make_building

MAE_LAO = {"latitude": 19.79, "longitude": 99.7, "accuracy": 6}
BANGKOK = {"latitude": 13.7515, "longitude": 100.4965, "accuracy": 7}
FOCUS_EACH = """() => {
  const bar = document.querySelector(".step-buttons");
  const controls = [...document.querySelectorAll(".step :is(input, select, textarea, button, summary)")];
  return controls.filter((control) => control.checkVisibility()).filter((control) => {
    control.focus();
    return control.getBoundingClientRect().top > bar.getBoundingClientRect().top - 8;
  }).map((control) => control.outerHTML);
}"""


@pytest.fixture
def page(open_page, surveyor):
    return form.open_form(form.phone_of(open_page, surveyor))


def newest_facts():
    return Revision.objects.latest("id").facts


# Stores Chiang Rai's outlines, or with none given waits until the phone has some.
OUTLINES = """async ([user, outlines]) => {
    const { loadNote, saveNote } = await import("/static/field/device.js");
    if (outlines) return saveNote(user, "districts-57", outlines);
    for (let tries = 300; tries && !(await loadNote(user, "districts-57")).features.length; tries--)
        await new Promise((done) => setTimeout(done, 50));
}"""


def test_next_stops_at_an_error_and_skipped_steps_stay_unknown_across_a_reload(page):
    page.tap("#next")
    expect(page.locator("#error-name")).to_contain_text("Give the building a name")
    form.answer(page, name="Shed")
    for _ in range(3):
        page.tap("#next")
    form.kept(page)
    page.reload()
    expect(page.locator(".step:visible h2")).to_have_text("Shape from the side 4 of 8")
    for _ in range(4):
        assert page.evaluate(FOCUS_EACH) == []
        page.tap("#next")
    expect(page.locator("#open-steps a")).to_have_count(7)
    form.send(page)
    assert newest_facts() == {"name": "Shed"}


def test_a_second_tap_does_not_answer_the_step_that_the_first_one_opened(page):
    form.answer(page, name="Shed")
    # Both in one task, so that a slow machine cannot outlast the guard.
    reached = form.reveal(page.locator("[data-rest='condition:false']")).evaluate("""(button) => {
        button.click();
        const next = document.querySelector("[data-rest='site:false']");
        next.scrollIntoView({ block: "center", behavior: "instant" });
        const { x, y } = next.getBoundingClientRect();
        return [next.checkVisibility(), document.elementFromPoint(x + 9, y + 9) === next];
    }""")
    assert reached == [True, False]


def test_a_finding_that_the_type_rules_out_is_neither_asked_nor_answered(page):
    form.walk_around(page)
    expect(page.locator("#open-steps")).to_be_empty()
    form.send(page)
    assert "cripple_wall" not in newest_facts()
    assert newest_facts()["beams_off_columns"] is False

    form.open_form(page, f"?survey={Survey.objects.get().uid}")
    form.answer(page, building_type="W1")
    expect(page.locator("#open-steps a")).to_have_text(["Shape from the side (1)"])
    form.answer(page, cripple_wall=True, building_type="C3")
    expect(form.field(page, "cripple_wall")).to_be_visible()


def test_the_position_fills_the_district_offline_and_only_questions_a_chosen_one(
    open_page, organisation, surveyor, officer
):
    assign(make_building(organisation, source=Source.DESK), surveyor, officer)
    page = form.ready_for_offline(form.phone_of(open_page, surveyor, "allow"))
    page.context.set_offline(True)
    district = form.open_form(page).locator("[name=district]")
    form.use_gps(page)
    expect(district).to_have_value("5701")
    form.use_gps(page, MAE_LAO)
    expect(district).to_have_value("5716")
    form.use_gps(page, BANGKOK)  # its outlines are not on the phone
    expect(district).to_have_value("")

    form.answer(page, district="5705")
    form.use_gps(page)
    expect(page.locator("#district-notice")).to_contain_text("Mueang Chiang Rai")
    expect(district).to_have_value("5705")
    page.get_by_role("button", name="Use that district").click()
    expect(district).to_have_value("5701")

    page.context.set_offline(False)
    form.use_gps(page, {**BANGKOK, "accuracy": 900})
    expect(district).to_have_value("1001")
    expect(page.locator("#district-notice")).to_contain_text("Near the district's border")

    # Outlines of an earlier edition, as release 0.1.0 stored them, give way to today's.
    page.evaluate(OUTLINES, [str(surveyor.uid), {"features": []}])
    form.open_home(page)
    page.evaluate(OUTLINES, [str(surveyor.uid)])
    form.use_gps(form.open_form(page), MAE_LAO)
    expect(district).to_have_value("5716")


def test_a_refused_visit_can_report_damage_but_never_lift_it(page, officer):
    form.answer(page, name="Hall", outcome="refused", damage_state="collapsed", damage_date="5/5/2557")
    form.send(page)
    building = Building.objects.get()
    assert (building.risk_level, building.outcome) == ("high", "refused")

    form.open_form(page, f"?survey={Survey.objects.get().uid}")
    expect(page.locator("[name=damage_date]")).to_have_value("5/5/2014")
    form.open_form(page, f"?building={building.uid}")
    form.answer(page, outcome="refused", damage_state="light")
    expect(page.locator("[name=damage_state] [value=none]")).to_be_disabled()
    form.send(page)
    approve(Survey.objects.latest("id"), officer)
    assert Building.objects.get().risk_level == "high"


def test_a_survey_can_be_made_by_keyboard_alone(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor, device=DESKTOP))

    def tab_to(selector, *keys):
        for _ in range(40):
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                break
            page.keyboard.press("Tab")
        expect(page.locator(f"{selector}:focus")).to_have_count(1)
        for key in keys:
            page.keyboard.press(key)

    tab_to("[name=name]", *"Hall")
    tab_to("#next", "Enter")
    tab_to("[data-value=school]", "Enter")
    tab_to("[name=storeys]", "2", "Enter", "9", "Enter", *"1990", "Enter")
    tab_to("[name=building_type]", "Space", "ArrowDown")
    page.wait_for_timeout(400)  # a tap would have moved on by now
    expect(page.locator("#step-type")).to_be_visible()
    tab_to("#next", "Enter")
    tab_to("[name=soft_storey]", "Space")
    for group in form.FINDING_GROUPS:
        tab_to(f"[data-rest='{group}:false']", "Enter")
    tab_to("#send", "Enter")
    page.wait_for_url("**/buildings/*/")
    wanted = {"name": "Hall", "use": "school", "storeys": 2, "occupants": 9, "year_built": 1990}
    wanted |= {"building_type": "C1", "soft_storey": True, "torsion": False}
    assert {key: newest_facts()[key] for key in wanted} == wanted


def test_the_replacement_cost_is_optional_and_stored(page):
    form.answer(page, name="Hall", replacement_baht="4,500,000")
    form.send(page)
    assert newest_facts()["replacement_baht"] == 4_500_000
