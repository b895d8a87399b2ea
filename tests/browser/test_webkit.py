"""The offline round trip in WebKitGTK, which shares its engine with Safari on an iPhone."""

import os
import sys

import pytest
from PIL import Image
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import Remote, WebKitGTKOptions
from selenium.webdriver.common.by import By
from selenium.webdriver.common.proxy import Proxy, ProxyType
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.file_detector import UselessFileDetector
from selenium.webdriver.remote.remote_connection import RemoteConnection
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from screening.buildings.models import Inspection, Photo, Revision
from tests.browser.form import FINDING_GROUPS, PLAIN_SCHOOL
from tests.browser.inspecting import DANGERS
from tests.browser.link import link_to
from tests.cast import PASSWORD, jpeg
from tests.inspecting import make_response
from tests.processes import free_port, running, wait_for_page

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="WebKitGTK's driver is built for Linux")

BRING_INTO_VIEW = """const [element] = arguments;
const step = element.closest(".step[hidden]");
if (step) document.querySelector(`[data-step=${step.id.replace("step-", "")}]`).click();
for (let fold = element; (fold = fold.parentElement?.closest("details")); ) fold.open = true;
element.scrollIntoView({ block: "center", behavior: "instant" });"""


class Phone:
    def __init__(self, driver):
        self.driver = driver
        self.until = WebDriverWait(driver, 60, 0.2, [StaleElementReferenceException]).until

    def find(self, selector):
        return self.until(lambda driver: driver.find_element(By.CSS_SELECTOR, selector), selector)

    def reach(self, selector):
        element = self.find(selector)
        self.until(lambda driver: not driver.find_elements(By.CSS_SELECTOR, ".arriving"))
        self.driver.execute_script(BRING_INTO_VIEW, element)
        return element

    def answer(self, key, value):
        place = f'[data-field="{key}"]'
        kind = self.find(f"{place} :is(select, input)").get_property("type")
        if kind == "radio":
            self.reach(f'{place} [value="{value}"]').find_element(By.XPATH, "ancestor::label").click()
            if key == "building_type":
                self.find("#step-elevation:not([hidden])")
        elif kind == "select-one":
            Select(self.reach(f"{place} select")).select_by_value(value)
        else:
            self.reach(f"{place} input").send_keys(value)


@pytest.fixture
def phone(tmp_path):
    port = free_port()
    command = ["xvfb-run", "--auto-servernum", "WebKitWebDriver", "--host=127.0.0.1", f"--port={port}"]
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "TMPDIR": str(tmp_path)}
    environment |= {"LANG": "C.UTF-8", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    with running(command, tmp_path / "webkit.log", env=environment):
        address = f"http://127.0.0.1:{port}"
        wait_for_page(f"{address}/status")
        direct = ClientConfig(address, proxy=Proxy({"proxyType": ProxyType.DIRECT}))
        with Remote(RemoteConnection(client_config=direct), options=WebKitGTKOptions()) as driver:
            driver.file_detector = UselessFileDetector()  # the browser reads the file from this disk
            yield Phone(driver)
            print(driver.current_url, driver.find_element(By.TAG_NAME, "body").text)  # shown on a failure


def test_work_done_with_no_signal_survives_reloads_and_arrives_whole(live_server, surveyor, phone, tmp_path):
    (picture := tmp_path / "front.jpg").write_bytes(jpeg("red"))
    response = make_response(surveyor.organisation)
    response.cases.create(name="Market", inspector=surveyor, waiting_since=response.struck_at)
    with link_to(live_server.url) as link:
        phone.driver.get(f"{link.url}/accounts/sign-in/")
        phone.find("[name=username]").send_keys(surveyor.username)
        phone.find("[name=password]").send_keys(PASSWORD)
        phone.reach("main form button").click()
        phone.find("#offline-state[data-state=ready]")
        phone.reach("#to-inspections:not([hidden])").click()
        phone.find("#cards .work-card")

        link.state = "down"
        phone.reach("#cards .btn-primary").click()
        for key, value in (dict.fromkeys(DANGERS, "severe") | {"went_inside": "false"}).items():
            phone.answer(key, value)
        phone.reach("#finish").click()
        assert "Do not use this building" in phone.find("#sheet[data-ready]").text

        phone.driver.get(f"{link.url}/field/")
        for key, value in (PLAIN_SCHOOL | {"short_columns": "true"}).items():
            phone.answer(key, value)
        for group in FINDING_GROUPS:
            phone.reach(f'[data-rest="{group}:false"]').click()
        phone.find("#photo-gallery").send_keys(str(picture))
        phone.reach(".photo [name=caption]").send_keys("Street side")
        phone.find("#draft-state[data-kept=true]")

        phone.driver.refresh()
        assert phone.find("[name=name]").get_property("value") == PLAIN_SCHOOL["name"]
        phone.reach("[data-step=finish]").click()
        phone.reach("#send").click()
        phone.find("#outbox .work-card")
        phone.driver.refresh()
        assert "Under the cut-off" in phone.find("#outbox .work-card").text
        assert not Revision.objects.exists()

        link.state = "up"
        phone.driver.refresh()
        phone.until(lambda _: phone.find("#work-summary").text == "Nothing is waiting to be sent.")

    assert Inspection.objects.get().building.notice == "red"
    revision, photo = Revision.objects.get(survey__source="field"), Photo.objects.get()
    expected = {"name": PLAIN_SCHOOL["name"], "year_built": 1990, "short_columns": True, "soft_storey": False}
    assert {key: revision.facts[key] for key in expected} == expected
    assert (revision.survey.building.risk_level, photo.caption) == ("high", "Street side")
    with photo.image.open("rb") as file:
        red, green, blue = Image.open(file).getpixel((9, 9))
    assert red > 245 and max(green, blue) < 10
