from playwright.sync_api import expect

from tests.browser.checks import serious_faults

STRICT = "default-src 'self'; img-src 'self' data:"


def with_strict_policy(route):
    reply = route.fetch()
    route.fulfill(response=reply, headers=reply.headers | {"content-security-policy": STRICT})


def test_make_a_token_and_try_the_reference_under_a_strict_policy(open_page, live_server, officer, building):
    page, complaints, addresses = open_page(officer, at="/api/v1/tokens/"), [], []
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.on("request", lambda request: addresses.append(request.url))
    page.route("**/docs/", with_strict_policy)

    page.get_by_label("What will use it?").fill("City GIS")
    page.get_by_role("button", name="Make a token").click()
    expect(page.locator("#link")).to_contain_text("qs_")
    page.get_by_role("link", name="Back to tokens").click()
    assert serious_faults(page) == []

    page.get_by_role("link", name="API reference").click()
    expect(page.get_by_text("List buildings")).to_be_visible()
    assert serious_faults(page) == []
    page.get_by_text("Design spectrum").click()
    page.get_by_role("button", name="Try it out").click()
    page.locator("textarea.body-param__text").fill('{"ss": 1.5, "s1": 0.3, "soil": "B"}')
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"sds": 1')
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    assert complaints == []
    assert all(address.startswith((live_server.url, "data:")) for address in addresses)
