"""A phone that holds what release 0.1.0 wrote on it meets today's app. See tests/evidence/release."""

import json

import pytest
from django.conf import global_settings
from playwright.sync_api import expect

from screening.accounts.models import User
from screening.buildings.models import ConflictingVersion, Survey
from tests.browser import form
from tests.evidence import kept
from tests.evidence.builder import signed_in

# Writes the stores with no help from the app, whose own code may have changed.
WRITE_DEVICE = """async ({ version, stores, localStorage: rescued }) => {
    const request = indexedDB.open("quakescreen-field", version);
    const names = Object.keys(stores);
    request.onupgradeneeded = () => names.forEach((name) => request.result.createObjectStore(name));
    await new Promise((done) => (request.onsuccess = done));
    for (const [, photo] of stores.photos) {
        photo.bytes = Uint8Array.from(atob(photo.bytes.base64), (letter) => letter.charCodeAt(0)).buffer;
    }
    const writing = request.result.transaction(names, "readwrite");
    for (const [name, entries] of Object.entries(stores)) {
        for (const [key, value] of entries) writing.objectStore(name).put(value, key);
    }
    await new Promise((done) => (writing.oncomplete = done));
    request.result.close();
    Object.assign(localStorage, rescued);
}"""


@pytest.fixture
def surveyor(transactional_db, settings, tmp_path):
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    kept.restore(kept.RELEASE_ARCHIVE, settings, tmp_path)
    return User.objects.get(username="surveyor")


def stored(name):
    survey = Survey.objects.get(building__name=name)
    return survey.latest_revision(), sorted(survey.photos.values_list("caption", flat=True))


def assert_outbox_arrived():
    assert stored("Partly sent")[1] == ["partly green", "partly red"]
    revision, captions = stored("อาคารรอส่ง")
    assert (revision.facts["soft_storey"], revision.facts["occupants"], captions) == (True, 280, ["รอยร้าว"])
    assert [column["count"] for column in revision.members["columns"]] == [6]
    correction, _ = stored("ตัวอย่าง PARTED-A")
    assert (correction.number, correction.facts["storeys"]) == (2, 4)


def open_draft(page, name):
    form.open_home(page).locator("#drafts li", has_text=name).get_by_role("link").first.click()
    page.wait_for_selector("#steps")


def test_its_outbox_is_sent_and_its_drafts_can_be_finished(open_page, surveyor):
    conflicts = ConflictingVersion.objects.count()
    page = form.phone_of(open_page, surveyor)
    page.goto("/accounts/profile/")
    page.evaluate(WRITE_DEVICE, json.loads((kept.RELEASE / "phone.json").read_text()))

    form.open_home(page)
    expect(page.locator("#drafts .work-card")).to_have_count(2)
    expect(page.locator("#outbox")).to_be_hidden(timeout=form.PATIENCE_MS)
    assert_outbox_arrived()

    open_draft(page, "Half done")
    expect(page.locator("[name=storeys]")).to_have_value("2,5")
    form.walk_around(page, name="Half done")
    form.send(page)
    assert stored("Half done")[1] == ["draft photo"]

    open_draft(page, "Rescued")
    expect(page.locator("[name=name]")).to_have_value("Rescued keystrokes")
    assert form.stored_on_device(page) == [1, 0]
    assert ConflictingVersion.objects.count() == conflicts
    # The address that installed copies ask for their update.
    assert page.request.get("/field/service-worker.js").ok


def test_its_outbox_file_can_be_uploaded(surveyor):
    with (kept.RELEASE / "outbox.json").open("rb") as file:
        signed_in(surveyor).post("/assignments/outbox/", {"file": file})
    assert_outbox_arrived()
