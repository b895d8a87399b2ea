import io
import json

from playwright.sync_api import expect
from pypdf import PdfReader

from screening.core.models import Job
from tests.browser.checks import scrolls_sideways, serious_faults
from tests.cast import make_building
from tests.screening.buildings.tables.test_switching import SOUND
from tests.workers import one_slot

TRACE = {
    "type": "Feature",
    "properties": {"name": "Test fault", "slip_type": "Sinistral", "net_slip_rate": "(1.4,1,2)"},
    "geometry": {"type": "LineString", "coordinates": [[99.7, 19.91], [99.82, 19.91], [100.0, 19.91]]},
}


def test_a_trace_is_loaded_and_a_building_near_it_is_checked_and_reported(open_page, admin, tmp_path):
    for name, latitude in (("Near school", 19.912), ("Far school", 19.95)):
        make_building(admin.organisation, SOUND, name=name, use="school", latitude=latitude, longitude=99.82)
    (tmp_path / "faults.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [TRACE]}))

    with one_slot(tmp_path, QUAKESCREEN_JOB_SILENCE="60"):
        page = open_page(admin, at="/hazards/")
        page.get_by_label("File", exact=True).set_input_files(tmp_path / "faults.geojson")
        page.get_by_role("button", name="Upload and preview").click()
        page.get_by_role("button", name="Use this layer").click()
        expect(page.get_by_text("The layer is in use.")).to_be_visible()
        page.goto(Job.objects.get().get_absolute_url())
        expect(page.get_by_text("Finished").first).to_be_visible()

    page.goto("/buildings/")
    page.locator("details:has([name=fault_within]) > summary").first.click()
    page.get_by_label("Fault trace within (m)").fill("500")
    page.get_by_label("Fault trace within (m)").press("Enter")
    expect(page.get_by_role("link", name="Far school")).to_have_count(0)
    page.get_by_role("link", name="Near school").click()
    page.get_by_role("link", name="Curves and checks", exact=True).click()
    page.get_by_role("link", name="Fault-zone check", exact=True).click()

    expect(page.locator("[name=mechanism]")).to_have_value("strike-slip")
    expect(page.locator("[name='building.distance_to_trace_m']")).to_have_value("221")
    page.locator("[name=width_km]").fill("15")
    page.locator("[name='building.mat_foundation']").select_option("no")
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_role("img", name="Magnitude-frequency curve")).to_be_visible()
    assert serious_faults(page) == []
    assert not scrolls_sideways(page)
    expect(page.get_by_text("It is not known whether the building is inside")).to_be_visible()
    page.get_by_label("Inside the fault zone").select_option("yes")
    page.get_by_role("button", name="Save with the building").click()
    expect(page.get_by_text("Nothing was saved")).to_be_visible()
    page.get_by_role("button", name="Save with the building").click()
    page.get_by_role("link", name="Near school").click()
    page.get_by_role("link", name="Summary", exact=True).click()

    expect(page.locator(".verdict")).to_contain_text("Needs a detailed evaluation")
    report = page.request.get(page.get_by_role("link", name="Download PDF").get_attribute("href"))
    first, *rest = (
        " ".join(each.extract_text().split()) for each in PdfReader(io.BytesIO(report.body())).pages
    )
    assert "failed a check (Fault-zone check)" in first
    for words in (
        "Engineering check: Fault-zone check",
        "Iran's 2020 directive",
        "Magnitude-frequency curve",
    ):
        assert words in " ".join(rest)


def test_without_scripts_a_row_is_added_and_enter_calculates(open_page, manager):
    page = open_page(manager, at="/tools/base-shear/", java_script_enabled=False)
    page.get_by_role("link", name="Worked example").click()
    expect(page.get_by_text("Base shear 782.6 kN")).to_be_visible()
    page.get_by_role("button", name="Add a row").click()
    page.locator("[name='storeys.5.dead_kn']").fill("1,000")
    page.locator("[name='storeys.5.dead_kn']").press("Enter")
    expect(page.get_by_role("row", name="Weight (kN) 14,000")).to_be_visible()
    assert not scrolls_sideways(page)
