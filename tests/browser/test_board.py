from playwright.sync_api import expect

from tests.browser.checks import scrolls_sideways, serious_faults
from tests.screening.portfolio.board.day import make_case, make_day


def test_the_board_refreshes_under_the_reader_and_says_when_it_cannot(open_page, officer):
    response = make_day(officer).response
    page = open_page(officer, at="/account/")
    page.clock.install()
    page.goto(f"/responses/{response.uid}/")
    waiting, stale = page.locator("#count-waiting"), page.locator(".stale")
    expect(page.locator(".marker[title*='collapse reported']")).to_be_visible()
    expect(page.locator(".marker[title*='Red: do not use (1), Yellow']")).to_have_text("1+")
    assert (serious_faults(page), scrolls_sideways(page)) == ([], False)

    page.locator("#map").press("ArrowRight")
    page.clock.run_for(1000)
    view = page.locator(".leaflet-map-pane").get_attribute("style")
    waiting.focus()
    make_case(response, "Another", latitude=19.75, longitude=99.9)
    page.clock.fast_forward(15_000)
    expect(waiting).to_have_text("4")
    expect(page.locator(".marker[title^=Another]")).to_be_visible()
    expect(waiting).to_be_focused()
    assert page.locator(".leaflet-map-pane").get_attribute("style") == view

    page.context.set_offline(True)
    page.clock.fast_forward(15_000)
    expect(stale).to_contain_text("out of date. The server does not answer", use_inner_text=True)
    page.context.set_offline(False)
    expect(stale).to_have_text("", use_inner_text=True)

    page.context.clear_cookies()
    page.clock.fast_forward(15_000)
    expect(stale.get_by_role("link", name="Sign in again")).to_be_visible()
    expect(waiting).to_have_text("4")
