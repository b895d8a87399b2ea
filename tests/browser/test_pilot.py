"""`serve --lan`, as real processes on loopback."""

import base64
import hashlib
import io
import re
import ssl
from http.cookiejar import CookieJar
from ipaddress import IPv4Address
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, HTTPSHandler, ProxyHandler, Request, build_opener

import pytest
import zxingcpp
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from django.urls import reverse
from PIL import Image
from playwright.sync_api import expect

from screening.core.operations.lan.certificates import Identity, local_authority, server_certificate
from tests.browser.chromium import DESKTOP, PHONE, launch_options
from tests.cast import PASSWORD
from tests.processes import free_port, wait_for_page
from tests.serving import Laptop


@pytest.fixture(scope="module")
def pilot(tmp_path_factory):
    laptop, https, welcome = Laptop(tmp_path_factory.mktemp("pilot")), free_port(), free_port()
    laptop.app, laptop.welcome = f"https://127.0.0.1:{https}", f"http://127.0.0.1:{welcome}/"
    with laptop.serving("--lan", "--address=127.0.0.1", f"--https-port={https}", f"--welcome-port={welcome}"):
        yield laptop


def download(url):
    with build_opener(ProxyHandler({})).open(url) as reply:
        return reply.read()


def test_the_laptop_makes_the_admin_who_then_signs_in_over_verified_https(pilot, chromium):
    with chromium.new_context(**DESKTOP) as context:
        page = context.new_page()
        page.goto(re.search(r"http://localhost:\d+/accounts/\S+", pilot.log.read_text())[0])
        for field in page.locator("main input[type=text][required]").all():
            field.fill("admin")
        for field in page.locator("main input[type=password]").all():
            field.fill(PASSWORD)
        for box in page.locator("main input[type=checkbox]").all():
            box.uncheck()
        page.locator("main input[type=password]").last.press("Enter")
        page.wait_for_url("**/buildings/")
        assert not any(cookie["secure"] for cookie in context.cookies())

    trust = ssl.create_default_context(cadata=download(f"{pilot.welcome}android/quakescreen.crt"))
    jar, url = CookieJar(), f"{pilot.app}/accounts/sign-in/"
    phone = build_opener(ProxyHandler({}), HTTPSHandler(context=trust), HTTPCookieProcessor(jar))
    token = re.search(r'csrfmiddlewaretoken" value="(\w+)', phone.open(url).read().decode())[1]
    form = urlencode({"username": "admin", "password": PASSWORD, "csrfmiddlewaretoken": token}).encode()
    assert phone.open(Request(url, form, {"Origin": pilot.app})).url == pilot.app + reverse("maps:map")
    # Cookies ignore ports: without this the session would travel to the welcome page in clear.
    assert {cookie.name for cookie in jar} >= {"csrftoken", "sessionid"}
    assert [cookie.name for cookie in jar if not cookie.secure] == []


def test_plain_http_gives_the_certificate_and_nothing_of_the_app(pilot):
    certificate = download(f"{pilot.welcome}iphone/quakescreen.crt")
    fingerprint = hashlib.sha256(certificate).hexdigest().upper()
    for shown in (pilot.log.read_text(), wait_for_page(pilot.welcome)):
        assert fingerprint in re.sub(r"\s|<br>", "", shown)
    assert "ตั้งค่าโทรศัพท์" in wait_for_page(pilot.welcome, language="th-TH")
    for path in ("accounts/sign-in/", "buildings/", "lan/authority.pem", "static/../lan/authority.pem"):
        with pytest.raises(HTTPError, match="404"):
            download(pilot.welcome + path)


def test_the_welcome_page_serves_every_style_and_script_that_it_names(pilot):
    named = re.findall(r'"/(static/[^"]+)"', wait_for_page(pilot.welcome))
    assert any(path.endswith("lan.js") for path in named)
    assert [path for path in named if not download(pilot.welcome + path)] == []


def test_both_qr_codes_lead_to_the_welcome_page(pilot, chromium):
    rows = re.findall("[█▀▄][█▀▄ ]+", pilot.log.read_text())
    terminal = Image.new("L", (len(rows[0]), 2 * len(rows)))
    terminal.putdata([255 * (cell in lit) for row in rows for lit in ("█▀", "█▄") for cell in row])
    with chromium.new_context(**DESKTOP) as context:
        page = context.new_page()
        page.goto(f"{pilot.welcome}qr")
        screen = Image.open(io.BytesIO(page.screenshot()))
    for picture in (terminal.resize((6 * terminal.width, 6 * terminal.height), Image.NEAREST), screen):
        assert [code.text for code in zxingcpp.read_barcodes(picture)] == [pilot.welcome]


def test_a_phone_without_the_certificate_is_told_so(pilot, chromium):
    with chromium.new_context(**PHONE) as context:
        page = context.new_page()
        page.goto(f"{pilot.welcome}en/")
        page.click("#open-app")
        expect(page.get_by_text("does not trust the certificate yet")).to_be_visible(timeout=30000)
        assert page.url == f"{pilot.welcome}en/"


def test_a_trusting_phone_is_taken_to_a_secure_context(pilot, playwright):
    # Chromium takes no authority on its command line, only a key to trust.
    key = Identity.read(pilot.data / "lan/server.pem").certificate.public_key()
    pin = hashlib.sha256(key.public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)).digest()
    options = launch_options()
    options["args"].append(f"--ignore-certificate-errors-spki-list={base64.b64encode(pin).decode()}")
    with playwright.chromium.launch(**options) as browser:
        page = browser.new_page(**PHONE)
        page.goto(pilot.welcome)
        page.click("#open-app")
        page.wait_for_url(f"{pilot.app}/accounts/sign-in/**")
        assert page.evaluate("isSecureContext && 'serviceWorker' in navigator")


def test_a_renewed_certificate_is_served_without_a_restart(pilot):
    folder, app = pilot.data / "lan", ("127.0.0.1", urlsplit(pilot.app).port)
    before = ssl.get_server_certificate(app, timeout=60)
    (folder / "server.pem").unlink()
    renewed = server_certificate(folder, local_authority(folder), IPv4Address("127.0.0.1")).read_text()
    assert before not in renewed
    assert ssl.get_server_certificate(app, timeout=60) in renewed
