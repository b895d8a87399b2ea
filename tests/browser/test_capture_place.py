from datetime import datetime

import pytest
from playwright.sync_api import expect

from screening.buildings.assigning import assign
from screening.buildings.models import Revision, Source
from tests.browser import form
from tests.cast import make_building

HERE = {"latitude": 19.95, "longitude": 99.85, "accuracy": 5}
METRES_PER_DEGREE = 111_195
MARKUP = '<img src=x id="planted">'


def north(metres):
    return {
        "latitude": round(HERE["latitude"] + metres / METRES_PER_DEGREE, 6),
        "longitude": HERE["longitude"],
    }


def stored_position():
    return Revision.objects.latest("id").position


def test_a_poor_old_fix_is_warned_of_after_a_reload_and_stored_as_it_was(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    form.answer(page, name="Hall", province="57")
    now = page.evaluate("Date.now()") / 1000
    page.clock.set_fixed_time(now + 600)
    form.use_gps(page, {**HERE, "accuracy": 900})
    page.clock.set_system_time(now)
    form.kept(page)
    page.reload()
    expect(page.locator("#position-warning")).to_contain_text("fix is poor")
    expect(page.locator("#position-warning")).to_contain_text("fix is old")
    form.send(page)
    assert (stored_position()["method"], stored_position()["accuracy_m"]) == ("gps", 900)
    assert datetime.fromisoformat(stored_position()["taken_at"]).timestamp() == pytest.approx(now, abs=120)


def test_a_dragged_pin_has_no_accuracy(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    form.answer(page, name="Hall", province="57")
    form.use_gps(page, HERE)
    expect(page.locator("#position-warning")).to_be_empty()
    form.tap(page, "#open-map")
    page.hover(".pin")
    box = page.locator(".pin").bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 14, box["y"] - 10, steps=4)
    page.mouse.up()
    expect(page.locator("#position-status")).to_contain_text("placed by hand")
    form.send(page)
    assert stored_position() == {"method": "manual", "accuracy_m": None, "taken_at": None}
    assert Revision.objects.get().facts["latitude"] > HERE["latitude"]


def test_buildings_within_15_m_are_named_offline_and_online(open_page, organisation, surveyor, officer):
    make_building(organisation, surveyor=surveyor, name=MARKUP, **north(14))
    make_building(organisation, surveyor=surveyor, name="Too far", **north(-16))
    itself = make_building(organisation, surveyor=surveyor, name="Itself", **north(1))
    page = form.phone_of(open_page, surveyor)
    page.goto("/field/work/")
    expect(page.locator(".point")).to_have_count(3)
    form.open_form(page, f"?building={itself.uid}")
    form.tap(page, "#open-map")
    expect(page.locator("#pin-map .point-own")).to_have_count(2)
    lines = page.locator("#nearby-warning li")

    page.context.set_offline(True)
    form.use_gps(page, HERE)
    expect(lines).to_have_text([f"{MARKUP}, 14 m away"])
    form.use_gps(page, {**north(100), "accuracy": 6})
    expect(page.locator("#nearby-warning")).to_be_empty()

    page.context.set_offline(False)
    make_building(organisation, surveyor=officer, name="Just now", **north(-3))
    form.use_gps(page, HERE)
    expect(lines).to_have_text(["Just now, 3 m away", f"{MARKUP}, 14 m away"])


def test_the_points_map_tells_kinds_by_shape_and_opens_by_keyboard(
    open_page, organisation, surveyor, officer
):
    make_building(organisation, surveyor=surveyor, name="Done", **north(20_000))
    waiting = make_building(organisation, source=Source.DESK, name=MARKUP, **north(-30_000))
    assign(waiting, surveyor, officer)
    page = form.open_form(form.phone_of(open_page, surveyor))
    form.answer(page, name="Begun", province="57")
    form.use_gps(page, HERE)
    form.kept(page)
    page.goto("/field/work/")

    looks = set()
    for kind, name in {"own": "Done", "unsent": "Begun", "assigned": MARKUP}.items():
        marker = page.locator(f".point:has(.point-{kind})")
        expect(marker).to_contain_text(name)
        looks.add(
            marker.locator(".point-shape").evaluate(
                "shape => ['borderRadius', 'clipPath'].map(key => getComputedStyle(shape)[key]).join()"
            )
        )
    assert len(looks) == 3
    expect(page.locator(".points-map img")).to_have_count(0)
    expect(marker).to_have_attribute("tabindex", "0")
    marker.press("Enter")
    expect(page.locator(".points-list a")).to_be_focused()
    expect(page.locator("#planted")).to_have_count(0)
    page.keyboard.press("Enter")
    expect(page.locator("[name=name]")).to_have_value(MARKUP)
