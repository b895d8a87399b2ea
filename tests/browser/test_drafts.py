"""What the phone keeps, and for whom."""

import pytest
from playwright.sync_api import expect

from screening.accounts.models import Role
from screening.buildings.models import Photo, Revision, Survey
from tests.browser import form
from tests.cast import jpeg, make_user

SURVEY = "**/api/v1/surveys/*/"
REFUSE_WRITES = """() => {
    IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); };
}"""


@pytest.fixture
def page(open_page, surveyor):
    return form.open_form(form.phone_of(open_page, surveyor))


def test_a_draft_and_its_photos_survive_an_offline_reload_a_crash_and_a_change_of_language(
    open_page, surveyor
):
    page = form.ready_for_offline(form.phone_of(open_page, surveyor, "allow"))
    context = page.context
    context.set_offline(True)
    form.open_form(page)
    form.open_form(page)  # leaving an untouched form makes no draft
    assert form.stored_on_device(page) == [0, 0]

    form.walk_around(page, soft_storey=True)
    form.add_members(page, "columns", count=12, width_cm="3O")
    for colour in ("red", "green"):
        form.add_photo(page, jpeg(colour), "front", colour)
    # The last keystroke and the reload come together, before any write can end.
    with page.expect_navigation():
        page.eval_on_selector(
            "[name=notes]",
            "notes => { notes.value = 'ร้าว'; notes.dispatchEvent(new Event('input')); location.reload(); }",
        )
    expect(page.locator("[name=notes]")).to_have_value("ร้าว")

    form.answer(page, occupants="281")
    form.kept(page)
    with page.expect_event("crash"), pytest.raises(Exception, match=r"crash|ABORTED"):
        page.goto("chrome://crash")
    page = form.open_home(context.new_page())
    page.get_by_role("button", name="ไทย").click()
    page.locator("#drafts").get_by_role("link", name="ทำต่อ").click()
    restored = {"name": "อาคารเรียน 1", "occupants": "281", "width_cm": "3O", "district": "5701"}
    for name, value in restored.items():
        expect(page.locator(f"[name={name}]")).to_have_value(value)
    expect(page.locator("[name=soft_storey][value=true]")).to_be_checked()
    expect(page.locator("#position-status")).to_contain_text("±5")
    for index, colour in enumerate(("red", "green")):
        card = page.locator(".photo").nth(index)
        expect(card.locator("[name=caption]")).to_have_value(colour)
        form.reveal(card).scroll_into_view_if_needed()
        expect(card.locator("img")).to_have_js_property("naturalWidth", 400)

    form.open_home(page)
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("button", name="ลบทิ้ง").click()
    assert form.stored_on_device(page) == [1, 2]
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="ลบทิ้ง").click()
    expect(page.locator("#drafts")).to_be_hidden()
    assert form.stored_on_device(page) == [0, 0]


def test_two_tabs_keep_a_version_each_and_discarding_one_leaves_the_others_photo(page):
    form.answer(page, name="Hall")
    form.add_photo(page, jpeg())
    form.kept(page)
    other = page.context.new_page()
    other.goto(page.url)
    other.wait_for_selector("#steps")
    for tab, name in ((page, "First"), (other, "Second")):
        form.answer(tab, name=name)
        form.kept(tab)
    expect(other.locator("#draft-clash")).to_be_visible()

    form.open_home(page)
    expect(page.locator("#drafts h3")).to_have_text(["Second", "First"])
    expect(page.locator("#drafts .clash")).to_have_count(2)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Discard").last.click()
    expect(page.locator("#drafts h3")).to_have_text(["Second"])
    form.send(other)
    assert (Revision.objects.get().facts["name"], Photo.objects.count()) == ("Second", 1)


def test_a_full_phone_refuses_a_big_photo_and_keeps_the_answers(page, tmp_path):
    form.answer(page, name="Hall", storeys="3")
    form.kept(page)
    page.evaluate("""() => {
        const put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = function (value, key) {
            const request = put.call(this, value, key);
            // As a full disk does: the write is taken, and the transaction then fails.
            if (value.bytes) request.addEventListener("success", () => this.transaction.abort());
            return request;
        };
    }""")
    (big := tmp_path / "big.jpg").write_bytes(jpeg(size=(4000, 3000)).ljust(8_000_000, b"\0"))
    page.set_input_files("#photo-gallery", big)
    expect(page.locator("#photo-problems")).to_contain_text("full")
    form.answer(page, occupants="20")
    form.kept(page)
    page.reload()
    expect(page.locator("[name=storeys]")).to_have_value("3")
    expect(page.locator("[name=occupants]")).to_have_value("20")
    assert form.stored_on_device(page) == [1, 0]


def test_a_failed_write_is_shown_and_the_survey_can_still_be_sent(page):
    form.add_photo(page, jpeg())
    form.kept(page)
    page.evaluate(REFUSE_WRITES)
    form.tap(page, "[name=name]")
    form.answer(page, name="Hall")
    expect(page.locator("#draft-failed")).to_be_in_viewport()
    with page.expect_event("dialog") as asked:
        page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()

    page.route(SURVEY, lambda route: route.abort(), times=1)
    expect(form.send_and_fail(page)).to_contain_text("neither in the outbox nor sent")
    form.send(page)
    assert (Revision.objects.get().facts["name"], Photo.objects.count()) == ("Hall", 1)
    form.all_sent(form.open_home(page))


def test_on_a_shared_phone_one_persons_work_is_never_shown_to_or_sent_as_another(page, surveyor, live_server):
    second = make_user(surveyor.organisation, Role.SURVEYOR, "second")
    context = page.context
    context.route(SURVEY, lambda route: route.abort())
    form.answer(page, name="Queued hall")
    card = form.queue(page)
    drafting = form.open_form(context.new_page())
    form.answer(drafting, name="Draft shed")
    form.kept(drafting)
    draft_url = drafting.url

    # The session changes before any page has noticed.
    elsewhere = context.browser.new_context(base_url=live_server.url)
    form.sign_in_unseen(elsewhere, second)
    cookies = elsewhere.cookies()
    elsewhere.close()
    context.add_cookies([cookie for cookie in cookies if cookie["name"] == "sessionid"])
    with context.expect_event("response", lambda reply: reply.request.method == "PUT") as refused:
        context.unroute(SURVEY)
        form.send_now(page)
    assert refused.value.status == 403

    context.add_cookies(cookies)
    for tab in (page, drafting):
        expect(tab.locator("#work-user")).to_contain_text("second")
        form.all_sent(tab)
    expect(card).to_have_count(0)
    expect(page.locator("#like-last")).to_be_hidden()
    drafting.goto(draft_url)
    expect(drafting.get_by_role("alert")).to_contain_text("not on the phone or not open to you")
    drafting.close()
    assert not Survey.objects.exists()

    page.goto("about:blank")
    context.clear_cookies()
    form.sign_in_unseen(page.context, surveyor)
    form.open_home(page)
    expect(page.locator("#sent")).to_contain_text("Queued hall")
    expect(page.locator("#drafts h3")).to_have_text(["Draft shed"])
    assert Survey.objects.get().surveyor == surveyor
