import pytest
from django.http import HttpResponse
from django.template import RequestContext, Template
from django.urls import path
from playwright.sync_api import expect

from config.urls import urlpatterns as site
from screening.core.maps import Point, Shaded, small_map
from tests.browser.checks import serious_faults
from tests.browser.chromium import DESKTOP

PAGE = """{% extends "base.html" %}{% block title %}Trial{% endblock %}
{% block head %}{% include "core/maps/head.html" %}{% endblock %}
{% block content %}{% include "core/maps/small.html" %}
<input id="y" aria-label="y"><input id="x" aria-label="x"><input id="trace" aria-label="trace">
{% endblock %}"""


def trial(request):
    shown = small_map(
        "Shaking",
        {"step4": "Strong", "unknown": "Unknown"},
        {"5705": Shaded("step4", "<b>0.4 g</b>"), "5701": Shaded("unknown", "?", "/buildings/")},
        [Point(19.91, 99.83, "red", "Hall")],
        position_fields=("y", "x"),
        line_field="trace",
    )
    return HttpResponse(Template(PAGE).render(RequestContext(request, {"map": shown})))


urlpatterns = [path("trial/", trial), *site]


@pytest.mark.urls(__name__)
def test_a_small_map_shades_districts_and_fills_a_form(manager, open_page):
    page = open_page(manager, DESKTOP, at="/trial/")
    phan = page.locator(".district.shade-step4")
    phan.click()
    expect(page.locator(".leaflet-tooltip")).to_have_text("Phan<b>0.4 g</b>")
    position = [float(page.locator(field).input_value()) for field in ("#y", "#x")]
    assert position == pytest.approx([19.57, 99.77], abs=0.1)
    page.get_by_label("Draw a line").check()
    phan.click()
    page.locator(".map-dot.shade-red").click()
    assert len(page.locator("#trace").input_value().split(";")) == 2
    expect(page.locator(".map-pick")).to_have_count(3)
    assert serious_faults(page) == []
    page.get_by_role("button", name="Clear the line").click()
    expect(page.locator(".map-pick")).to_have_count(1)
