"""An operator's first day, through real Caddy, gunicorn, workers, Redis and PostgreSQL."""

import json
import re
from http.client import HTTPConnection
from io import BytesIO
from uuid import uuid4
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import reverse

from tests.cast import jpeg
from tests.deployment.slow_phones import check_chunked_requests_are_read, check_slow_uploads_hold_up_nobody
from tests.deployment.stack import Stack
from tests.deployment.visitor import Visitor
from tests.device import new_survey
from tests.processes import wait_until
from tests.screening.accounts.filling import account
from tests.services import fresh_database

pytestmark = pytest.mark.services


# One test, so that parallel runs start one stack.
def test_first_day(tmp_path):
    with fresh_database() as database_url, Stack(tmp_path, database_url) as stack:
        stack.build()
        stack.up()
        assert "no issues" in stack.manage("check", "--deploy", "--fail-level=WARNING")
        check_redirect_to_https(stack)
        admin, link = create_admin(stack)
        check_thai_page_and_static_files(admin)
        store_survey_and_photo(stack, admin)
        download_reports_through_a_job(admin)
        check_slow_uploads_hold_up_nobody(admin, stack.root_certificate)
        check_chunked_requests_are_read(admin)
        check_upgrade_backs_up_first(stack)
        check_health_fails_once_stopped(stack, admin, link)
        secret = link.rstrip("/").rsplit("/", 1)[1]
        assert [name for name in stack.processes if secret in stack.log(name).read_text()] == []


def check_redirect_to_https(stack):
    connection = HTTPConnection("127.0.0.1", stack.http_port)
    connection.request("GET", "/map/?a=1", headers={"Host": "localhost"})
    response = connection.getresponse()
    connection.close()
    assert (response.status, response.headers["Location"]) == (308, f"{stack.url}/map/?a=1")


def create_admin(stack):
    link = re.search(r"https://\S+", stack.manage("setup_link"))[0]
    wait_until(lambda: "certificate obtained successfully" in stack.log("caddy").read_text())
    admin = Visitor(stack.url, stack.root_certificate)
    assert "max-age" in admin.open(link).headers["Strict-Transport-Security"]
    admin.post(link, account(organisation="Test municipality"))
    assert {cookie.name for cookie in admin.cookies if cookie.secure} >= {"sessionid", "csrftoken"}
    assert admin.open(link).status == 404
    return admin, link


def check_thai_page_and_static_files(admin):
    page = admin.open("/buildings/", headers={"Accept-Language": "th"}).body.decode()
    assert ">อาคาร</a>" in page
    files = re.findall(r'"(/static/[^"]+)"', page)
    assert {admin.open(path).status for path in files} == {200}
    style = next(path for path in files if "bootstrap" in path)
    assert admin.open(style, headers={"Accept-Encoding": "gzip"}).headers["Content-Encoding"] == "gzip"


def store_survey_and_photo(stack, admin):
    survey = new_survey()
    path = f"/api/v1/surveys/{survey['uid']}/"
    assert admin.put(path, json.dumps(survey).encode(), "application/json").status == 201

    def upload(content):
        body = encode_multipart(BOUNDARY, {"image": SimpleUploadedFile("front.jpg", content)})
        return admin.put(f"{path}photos/{uuid4()}/", body, MULTIPART_CONTENT)

    assert upload(jpeg()).status == 201
    # The proxy lets 201 MiB through: this refusal is the app's own.
    assert b"A photo may be at most" in upload(bytes(201 * 2**20)).body
    [photo] = json.loads(admin.open(path).body)["photos"]
    assert admin.open(photo["url"]).body in [file.read_bytes() for file in stack.folder.glob("data/**/*.jpg")]
    assert "sign-in" in Visitor(stack.url, stack.root_certificate).open(photo["url"]).url


def download_reports_through_a_job(admin):
    job = admin.post(reverse("reports_zip"), {})
    assert job.status == 200
    path = wait_until(lambda: re.search(r'"(/jobs/[^"]+/download/)"', admin.open(job.url).body.decode()))[1]
    with ZipFile(BytesIO(admin.open(path).body)) as reports:
        assert [reports.read(name)[:4] for name in reports.namelist() if name.endswith(".pdf")] == [b"%PDF"]


def check_upgrade_backs_up_first(stack):
    assert not list(stack.folder.glob("data/backups/*"))
    stack.manage("makemigrations", "accounts", "--empty", "--name", "next_release")
    output = stack.run("migrate").stdout
    [backup] = stack.folder.glob("data/backups/*.tar")
    assert output.index(str(backup)) < output.index("next_release... OK")


def check_health_fails_once_stopped(stack, admin, link):
    for name in ("worker-short", "web"):
        stack.stop(name)
        assert not stack.is_healthy(name), name
    # Caddy logs this failure, and must leave the link out.
    assert admin.open(link).status == 502
    for name in ("caddy", "redis"):
        stack.stop(name)
        assert not stack.is_healthy(name), name
