"""Filling in the form."""

from datetime import date

import pytest
from playwright.sync_api import expect

from benchmarks.quick_survey import count_taps
from codes.facts import FACTS
from codes.facts.members import sum_members
from screening.buildings.models import Building, Photo, Revision, Survey
from tests.browser import form
from tests.cast import jpeg, make_building

NARROW = {"viewport": {"width": 360, "height": 740}}


@pytest.fixture
def page(open_page, surveyor):
    return form.open_form(form.phone_of(open_page, surveyor))


def newest():
    return Revision.objects.latest("id")


def test_each_fact_is_asked_once_enter_moves_on_and_nothing_is_answered_for_the_surveyor(page):
    form.open_checklists(page)
    asked = page.eval_on_selector_all("[data-field]", "fields => fields.map(f => f.dataset.field)")
    assert sorted(asked) == sorted([*FACTS, "outcome", "surveyed_on", "position", "members"])
    form.answer(page, name="Shed", occupants="20")
    page.keyboard.press("Enter")
    expect(page.locator("[name=year_built]")).to_be_focused()
    form.send(page)
    assert newest().facts == {"name": "Shed", "occupants": 20}


def test_a_plain_building_takes_at_most_20_taps_and_gives_three_scores(page):
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation(form.CHIANG_RAI)
    assert count_taps(page).total() <= 20
    methods = newest().latest_result().screened["methods"]
    assert [methods[name]["status"] for name in ("fema", "dpt", "nrc")] == ["scored"] * 3
    typed = {key: str(newest().facts[key]) for key in form.PLAIN_SCHOOL}
    assert typed == {**form.PLAIN_SCHOOL, "year_built": "1990", "storeys": typed["storeys"]}
    assert newest().facts["storeys"] == 2
    assert (newest().position["method"], newest().position["accuracy_m"]) == ("gps", 5)
    assert newest().position["taken_at"]
    expect(form.open_form(page).locator("[name=district]")).to_have_value("5701")


def test_none_of_the_rest_keeps_yes_and_could_not_see(page):
    form.walk_around(page, soft_storey=True, torsion="unseen")
    form.send(page)
    facts = newest().facts
    assert (facts["soft_storey"], facts["short_columns"]) == (True, False)
    assert not {"torsion", "plan_irregularity", "level2"} & facts.keys()


def test_numbers_take_thai_digits_and_doubtful_ones_are_refused(page):
    form.answer(page, name="Hall", year_built="๒๕๔๐", occupants="1,200", storeys="2,5", height_m="12 m")
    expect(form.send_and_fail(page).get_by_role("link")).to_have_count(2)
    assert not Survey.objects.exists()
    form.answer(page, storeys="๓", height_m="๑๒.๕")
    form.send(page)
    expected = {"name": "Hall", "year_built": 1997, "occupants": 1200, "storeys": 3, "height_m": 12.5}
    assert newest().facts == expected


def test_a_thai_phone_picks_buddhist_years_and_saves_the_same_date_twice(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor, locale="th-TH"))
    form.answer(page, name="อาคาร", year_built="2540")
    form.reveal(page.locator("[name=day]"))
    for part, label in {"day": "29", "month": "กุมภาพันธ์", "year": "2568"}.items():
        page.select_option(f"[name={part}]", label=label)
    expect(form.send_and_fail(page)).to_contain_text("เดือนที่เลือกไม่มีวันที่นี้")
    form.reveal(page.locator("[name=day]")).select_option(label="28")
    page.select_option("[name=month]", label="มีนาคม")
    form.send(page)
    assert Survey.objects.get().surveyed_on == date(2025, 3, 28)

    form.open_form(page, f"?survey={Survey.objects.get().uid}")
    expect(page.locator("[name=year_built]")).to_have_value("2540")
    form.answer(page, storeys="2")
    form.send(page)
    assert (Survey.objects.get().surveyed_on, newest().number) == (date(2025, 3, 28), 2)


def test_level2_follows_the_type_and_level1(page):
    form.walk_around(page, soft_storey=True, sloping_site=True, torsion=True)
    form.do_level2(page)
    expect(page.locator("[name=level2][value=gable_walls]")).to_be_hidden()
    page.uncheck("[name=level2][value=torsion]")
    form.answer(page, building_type="W1")
    form.send(page)
    assert newest().facts["level2"] == ["sloping_site_w1", "soft_story_severe"]


def test_level2_done_with_nothing_found_is_an_empty_list(page):
    form.walk_around(page)
    form.do_level2(page)
    form.send(page)
    assert newest().facts["level2"] == []


def test_live_sums_equal_the_servers_and_a_full_survey_gives_six_scores(page):
    wall = {"direction": "x", "material": "infill", "length_m": 8, "thickness_cm": 10}
    members = {
        "columns": [
            {"count": 12, "width_cm": 30, "depth_cm": 30},
            {"count": 4, "width_cm": 20, "depth_cm": 35, "short": True},
        ],
        "walls": [wall, {**wall, "direction": "y", "material": "rc", "openings": True, "count": 3}],
    }
    form.walk_around(page)
    form.answer(page, upper_floor_area_m2="400", column_area_m2="9")
    for kind, rows in members.items():
        for row in rows:
            form.add_members(page, kind, **row)
    sums = sum_members(members)
    assert {key: float(page.input_value(f"[name={key}]")) for key in sums} == sums
    expect(page.locator("#member-sums")).to_contain_text("1.36 m²")
    form.fill_ruggieri(page, str_1="high")

    form.add_members(page, "columns", count=2)
    expect(form.send_and_fail(page)).to_contain_text("Columns, row 3")
    page.locator("#member-columns").get_by_role("button").last.click()
    form.send(page)
    methods = newest().latest_result().screened["methods"]
    assert {methods[name]["status"] for name in ("ncree", "tohoku", "ruggieri")} == {"scored"}
    assert newest().facts["column_area_m2"] == 1.36

    before = newest().facts
    form.open_form(page, f"?survey={Survey.objects.get().uid}")
    for _ in members["walls"]:
        form.reveal(page.locator("#member-walls button").first).click()
    form.send(page)
    assert newest().facts == {k: v for k, v in before.items() if not k.startswith(("infill", "rc_wall"))}


def test_a_new_survey_of_a_building_keeps_its_description_but_not_its_findings(page, organisation):
    building = make_building(organisation, landslide=True, liquefaction=False, notes="Seen in rain")
    form.open_form(page, f"?building={building.uid}")
    form.send(page)
    facts = newest().facts
    assert (facts["storeys"], facts["district"], facts["landslide"]) == (2, "5701", True)
    assert not {"short_columns", "torsion", "liquefaction", "notes"} & facts.keys()
    assert (Building.objects.count(), building.surveys.count()) == (1, 2)


def test_a_correction_changes_only_what_was_touched(page, organisation, surveyor):
    building = make_building(
        organisation, surveyor=surveyor, level2=["torsion"], vertical_irregularity="none"
    )
    before = newest().facts
    form.open_form(page, f"?survey={building.survey.uid}")
    form.answer(page, storeys="3")
    form.send(page)
    assert (newest().number, newest().facts) == (2, {**before, "storeys": 3})


def test_photos_of_one_name_are_both_kept_and_can_be_changed_later(page):
    markup = '<img src=x id="planted">'
    form.answer(page, name=markup)
    form.add_photo(page, jpeg("red"), "front", markup)
    form.add_photo(page, jpeg("green"), "side")
    form.add_photo(page, jpeg("blue"), "defect")
    page.locator(".photo").last.get_by_role("button", name="Remove").click()
    form.send(page)
    assert list(Photo.objects.values_list("tag", "caption")) == [("front", markup), ("side", "")]

    form.open_form(page, f"?survey={Survey.objects.get().uid}")
    expect(page.locator("[name=caption]").first).to_have_value(markup)
    expect(page.locator("#planted")).to_have_count(0)
    form.reveal(page.locator(".photo").first).get_by_role("button", name="Remove").click()
    page.locator("[name=caption]").last.fill("East")
    form.send(page)
    assert list(Photo.objects.values_list("tag", "caption")) == [("side", "East")]
    assert Revision.objects.count() == 1


@pytest.mark.parametrize("locale", ["en-GB", "th-TH"])
def test_nothing_scrolls_sideways_on_a_narrow_phone(open_page, surveyor, locale):
    page = form.open_form(form.phone_of(open_page, surveyor, device=NARROW, locale=locale))
    form.add_photo(page, jpeg())
    form.add_members(page, "walls")
    form.do_level2(page)
    page.eval_on_selector_all("details", "folds => folds.forEach(fold => fold.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
