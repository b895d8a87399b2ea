import io

import pytest
from django.urls import reverse
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from screening.buildings.models import Photo, Survey
from tests.browser import form
from tests.cast import jpeg
from tests.pictures import SIDEWAYS_HEIC, is_upright, sideways_jpeg

# Holds every decoding until `release()`, and counts how many were under way at once.
SLOW_DECODER = """() => {
    const decode = createImageBitmap, released = new Promise((resolve) => (window.release = resolve));
    let busy = (window.busiest = 0);
    window.createImageBitmap = async (...given) => {
        window.busiest = Math.max(window.busiest, ++busy);
        await released;
        return decode(...given).finally(() => busy--);
    };
}"""
FULL_FOR_PHOTOS = """() => {
    const holdsBytes = (value) => value instanceof Blob || value instanceof ArrayBuffer
        || (value && typeof value === "object" && Object.values(value).some(holdsBytes));
    window.full = true;
    for (const name of ["put", "add"]) {
        const write = IDBObjectStore.prototype[name];
        IDBObjectStore.prototype[name] = function (value, ...rest) {
            if (window.full && holdsBytes(value)) throw new DOMException("", "QuotaExceededError");
            return write.call(this, value, ...rest);
        };
    }
}"""


@pytest.fixture
def page(open_page, surveyor):
    page = form.open_form(form.phone_of(open_page, surveyor))
    form.answer(page, name="Hall")
    form.reveal(page.locator("#photo-gallery"))
    return page


def attach(page, *files):
    page.set_input_files(
        "#photo-gallery",
        [{"name": name, "mimeType": "image/jpeg", "buffer": content} for name, content in files],
    )


def stored_pictures():
    pictures = []
    for photo in Photo.objects.all():
        with photo.image.open("rb") as file:
            pictures.append(Image.open(io.BytesIO(file.read())))
    return pictures


def test_a_sideways_photo_is_upright_on_screen_and_in_the_pdf(page):
    attach(page, ("image.jpg", sideways_jpeg()))
    preview = page.locator("img.preview")
    preview.scroll_into_view_if_needed()
    expect(preview).to_have_js_property("naturalWidth", 300)
    expect(preview).to_have_js_property("naturalHeight", 400)
    assert is_upright(Image.open(io.BytesIO(preview.screenshot())))
    form.send(page)
    report = page.request.get(reverse("reports:building", args=[Survey.objects.get().building.uid]))
    printed = PdfReader(io.BytesIO(report.body())).pages[0].images[0].image
    assert printed.size == (300, 400)
    assert is_upright(printed)


def test_photos_of_one_name_are_shrunk_one_at_a_time_and_sending_waits_for_both(page):
    page.evaluate(SLOW_DECODER)
    attach(page, ("image.jpg", sideways_jpeg(4000, 3000)))
    attach(page, ("image.jpg", jpeg("green")))
    form.tap(page, "#send")
    expect(page.locator("#photo-progress")).to_have_text("Preparing photos: 2 left")
    assert page.evaluate("busiest") == 1
    assert not Survey.objects.exists()
    page.evaluate("release()")
    page.wait_for_url("**/buildings/*/")
    large, small = stored_pictures()
    assert (large.size, small.size) == ((1200, 1600), (400, 300))
    assert is_upright(large)


def test_heic_is_converted_whatever_its_name_and_other_files_are_refused_by_name(page):
    refused = {
        "<b>notes</b>.jpg": b"Two storeys, cracked",
        "empty.jpg": b"",
        "half.jpg": jpeg()[:1200],
        "half.heic": SIDEWAYS_HEIC[:-10],
        "clip.heic": b"\0\0\0\x14ftypqt  \0\0\0\0qt  " + bytes(40),
    }
    attach(page, ("front.heic", SIDEWAYS_HEIC), *refused.items(), ("renamed.jpg", SIDEWAYS_HEIC))
    expect(page.locator(".photo .preview")).to_contain_text(["The server converts it"] * 2)
    expect(page.locator("#photo-problems .alert")).to_contain_text(
        [f"“{name}” was not added" for name in refused]
    )
    form.send(page)
    assert [(each.format, each.size, is_upright(each)) for each in stored_pictures()] == [
        ("JPEG", (96, 128), True)
    ] * 2


def test_a_full_phone_says_so_and_the_photo_can_be_tried_again(page, tmp_path):
    page.evaluate(FULL_FOR_PHOTOS)
    (big := tmp_path / "big.jpg").write_bytes(jpeg() + bytes(8 * 2**20))
    page.set_input_files("#photo-gallery", big)  # a buffer of this size takes Playwright seconds
    problems = page.locator("#photo-problems")
    expect(problems).to_contain_text("This device is full, so “big.jpg” was not added")
    expect(page.locator(".photo")).to_have_count(0)
    page.evaluate("full = false")
    problems.get_by_role("button", name="Try again").click()
    form.send(page)
    assert (Survey.objects.get().building.name, Photo.objects.count()) == ("Hall", 1)


def draw_across(page, share_down):
    canvas = form.reveal(page.locator("#sketch"))
    canvas.hover()
    box = canvas.bounding_box()
    y = box["y"] + box["height"] * share_down
    page.mouse.move(box["x"] + box["width"] * 0.3, y)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.7, y, steps=3)
    page.mouse.up()


def test_a_sketch_survives_a_reload_and_its_last_state_is_sent_once(page):
    draw_across(page, 0.22)
    draw_across(page, 0.42)
    page.click("#sketch-undo")
    page.click("#sketch-clear")
    page.click("#sketch-undo")
    form.kept(page)
    page.reload()
    page.click("#sketch-save")
    expect(page.locator("#sketch-state")).to_have_text("Saved with the photos.")
    draw_across(page, 0.62)
    form.send(page)

    assert list(Photo.objects.values_list("tag", flat=True)) == ["sketch"]
    sketch = stored_pictures()[0].convert("L")
    inked = [sketch.crop((520, y - 10, 530, y + 10)).getextrema()[0] < 100 for y in (220, 420, 620)]
    assert inked == [True, False, True]
