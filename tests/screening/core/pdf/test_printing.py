import io
import shutil
import subprocess
import unicodedata
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from babel.messages.pofile import read_po
from django.conf import settings
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader
from weasyprint.formatting_structure.boxes import TextBox

import codes
from codes.wording import declared_phrases
from screening.buildings.record import find_record
from screening.core.pdf.engine import ListedFiles
from screening.core.pdf.printing import FONTS, SIGMA, SUMMATION, files_for, lay_out, print_pdf
from screening.portfolio.reports.building_report import report_html
from scripts.update_translations import catalogue_path, strings_in
from tests.cast import ROOT, jpeg, make_building

STYLE = '<link rel="stylesheet" href="report:/common/report.css">'
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")


def printed(body, images=None):
    return PdfReader(io.BytesIO(print_pdf(STYLE + body, images or {}))).pages[0]


@pytest.mark.parametrize("tag", ["p", "h1"])
def test_thai_copies_out_as_it_was_written(tag):
    text = "RC ชั้นที่ ๒ น้ำ สำรวจ ต่ำ ป่า ปั้น ญู ผู้ใหญ่ ฎุ ฐุ ฬี ฤๅ office"
    assert text.replace(" ", "") in printed(f"<{tag}>{text}</{tag}>").extract_text().replace(" ", "")


@needs_poppler
def test_a_reader_that_orders_by_position_keeps_marks_with_their_letters():
    text = "อาคารนี้อาจเสี่ยงสูง สิ่งที่ควรทำต่อไป"
    pdf = print_pdf(f"{STYLE}<p>{text}<br>{text} 🏫</p>", {})
    read = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True).stdout.decode()
    assert f"{text}\n{text}" in read


def test_the_font_is_embedded():
    fonts = printed("<p>น้ำ × ÷ ≥ ² ⅔ − Σ</p>")["/Resources"]["/Font"].values()
    [descriptor] = [font["/DescendantFonts"][0]["/FontDescriptor"] for font in fonts]
    assert "Sarabun" in descriptor["/FontName"]
    assert "/FontFile2" in descriptor


@pytest.mark.parametrize("font", FONTS)
def test_the_font_has_every_character_that_a_report_can_print(font):
    sources = [*Path(codes.__file__).parent.glob("methods/*.py"), *ROOT.glob("templates/buildings/parts/*")]
    sources += ROOT.glob("templates/portfolio/reports/**/*.html")
    catalogue = read_po(io.BytesIO(catalogue_path("django").read_bytes()))
    printed = [catalogue.get(*text) for path in sources for text in strings_in(path)]
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    text += "".join(phrase.en + phrase.th for phrase in declared_phrases())
    text += "".join("".join(message.string) for message in printed)
    drawn = {each for each in text.replace(SIGMA, SUMMATION) if unicodedata.category(each) != "Cc"}
    assert drawn - set(map(chr, TTFont(settings.FONT_DIR / font).getBestCmap())) == set()


@needs_poppler
def test_thai_marks_are_visible_in_the_page_image():
    """Each line drops one more mark, and must lose ink: a mark that is absent or hidden would lose none."""
    lines = [
        "RC ชั้นที่ ๒ น้ำ",
        "RC ชันที่ ๒ น้ำ",
        "RC ชนที่ ๒ น้ำ",
        "RC ชนที ๒ น้ำ",
        "RC ชนท ๒ น้ำ",
        "RC ชนท ๒ นำ",
        "RC ชนท ๒ นา",
    ]
    style = "<style>@page { margin: 0 } p { height: 1in; margin: 0; font: 30pt/1in Sarabun }</style>"
    pdf = print_pdf(STYLE + style + "".join(f"<p>{line}</p>" for line in lines), {})
    drawn = subprocess.run(["pdftoppm", "-r", "144", "-gray"], input=pdf, capture_output=True, check=True)
    ink = np.asarray(Image.open(io.BytesIO(drawn.stdout))) < 128
    bands = [ink[144 * row : 144 * (row + 1)] for row in range(len(lines))]
    for marked, plainer in pairwise(bands):
        assert marked.sum() - plainer.sum() > 30
    # A box for a missing glyph adds ink too, but takes up room; a mark stacks above its letter.
    tops, ends = [[np.nonzero(band)[axis] for band in bands] for axis in (0, 1)]
    assert abs(ends[0].max() - ends[-1].max()) <= 3
    assert tops[0].min() < tops[-1].min() - 15


def test_a_long_run_of_letters_wraps_inside_the_page(organisation):
    thai, latin = "ก" * 400, "x" * 400
    facts = {"notes": f"{thai} {latin}", "name": thai[:200], "campus": latin[:200], "province": "57"}
    pages = lay_out(report_html(find_record(make_building(organisation, facts)), [], "th"), {}).pages
    boxes = [box for page in pages for box in page._page_box.descendants() if isinstance(box, TextBox)]
    assert max(box.position_x + box.width for box in boxes) < pages[0].width - 50
    for letter in "กx":
        assert sum(box.text.count(letter) for box in boxes if letter * 5 in box.text) > 780


def test_a_control_character_prints_as_a_space():
    assert printed("<p>x\vy</p>").extract_text().startswith("x y")


def test_loads_the_images_handed_in_and_no_other_file(tmp_path):
    other = tmp_path / "other.jpg"
    other.write_bytes(jpeg("red", (20, 20)))
    page = printed(f'<img src="report:/given.jpg"><img src="{other.as_uri()}">', {"given.jpg": jpeg()})
    assert [each.image.size for each in page.images] == [(400, 300)]


def test_does_not_fetch_from_a_server(live_server):
    with pytest.raises(ValueError, match="may not load"):
        ListedFiles(files_for({})).fetch(f"{live_server.url}/static/common/logo.svg")
