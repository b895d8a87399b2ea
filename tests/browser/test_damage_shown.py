from playwright.sync_api import expect

from tests.browser.checks import serious_faults
from tests.cast import make_building


def test_observed_damage_leads_the_popup(open_page, organisation, surveyor, manager):
    make_building(organisation, surveyor=surveyor, name="Fallen hall", damage_state="collapsed")
    page = open_page(manager, at="/map/?q=fallen")
    page.get_by_role("button", name="Fallen hall").click()
    popup = page.locator(".leaflet-popup-content")
    expect(popup.locator("div > *").first).to_contain_text("Observed damage")
    expect(popup).to_contain_text("Not yet reviewed")
    assert serious_faults(page) == []
