from playwright.sync_api import expect

from tests.browser.checks import scrolls_sideways, serious_faults
from tests.geodata import GEM, TRACE, ZONE, finish_jobs, load_layer, shapefile_parts, zipped


def test_a_thai_shapefile_is_mapped_and_drawn_on_a_phone(open_page, admin, building):
    load_layer(admin, "faults", (TRACE, GEM))
    parts = shapefile_parts((ZONE, {"MOO": "บ้านดอยฮาง", "W": "60", "HEIGHT": "1-2"}), encoding="cp874")
    file = {"name": "slopes.zip", "mimeType": "application/zip", "buffer": zipped(parts)}
    page = open_page(admin, at="/hazards/")
    page.get_by_label("The file holds").select_option("zones")
    for projection in ("", "4326"):
        page.get_by_label("File", exact=True).set_input_files(file)
        page.get_by_label("Projection").select_option(projection)
        page.get_by_role("button", name="Upload and preview").click()
        expect(page.locator("main")).to_contain_text("“1-2”" if projection else "has no .prj")
        assert serious_faults(page) == []
        assert not scrolls_sideways(page)
    page.get_by_label("Name", exact=True).select_option("MOO")
    page.get_by_label("Debris force").select_option("W")
    page.get_by_role("button", name="Use this layer").click()
    expect(page.get_by_text("are being measured")).to_be_visible()
    finish_jobs()
    page.goto(f"{building.get_absolute_url()}#tab-curves")
    expect(page.get_by_role("region", name="Ground hazards")).to_contain_text("Inside a zone · บ้านดอยฮาง")
    page.get_by_role("link", name="Map of the ground hazards").click()
    expect(page.locator(".layer-shape")).to_have_count(2)
