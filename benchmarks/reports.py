"""Download a building report with six phone-sized photos, beside bare WeasyPrint.

The baseline prints the same HTML with the stored photos as they are, and stores nothing.
BENCHMARK_REPORTS sets how many reports are timed in each language.
"""

import io
import json
import os
import random
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageFilter

from benchmarks.app import App

PHOTOS = 6


def photo(seed: int) -> io.BytesIO:
    """Twelve megapixels, with detail that survives shrinking."""
    noise = Image.frombytes("RGB", (500, 375), random.Random(seed).randbytes(500 * 375 * 3))
    upload = io.BytesIO()
    noise.filter(ImageFilter.SMOOTH).resize((4000, 3000)).save(upload, "JPEG", quality=90)
    upload.seek(0)
    return upload


def timed(make: Callable[[], bytes]) -> tuple[float, float, float]:
    """Seconds, seconds of CPU, and MB."""
    started, cpu = time.perf_counter(), time.process_time()
    pdf = make()
    if not pdf.startswith(b"%PDF") or pdf.count(b"/DCTDecode") != PHOTOS:
        raise RuntimeError("That was not a report with every photo")
    return time.perf_counter() - started, time.process_time() - cpu, len(pdf) / 1e6


def measure(rounds: int) -> None:
    """Runs inside the app, and prints every timing as JSON."""
    from django.test import Client
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    from codes.facts import read_facts
    from screening.accounts.models import User
    from screening.buildings.record import find_record
    from screening.buildings.surveys.photos import add_photo
    from screening.core.pdf.engine import ListedFiles
    from screening.core.pdf.printing import files_for
    from screening.portfolio.reports.building_report import report_html
    from screening.portfolio.reports.of_record import PrintedPhoto
    from tests.cast import SCHOOL, add_revision, make_building

    user, client = User.objects.get(), Client(headers={"host": "localhost"})
    client.force_login(user)
    building = make_building(user.organisation, surveyor=user)
    survey = find_record(building).survey
    photos = [add_photo(survey, photo(seed)) for seed in range(PHOTOS)]
    stored = [PrintedPhoto(each, each.image.read()) for each in photos]

    def download(language: str) -> bytes:
        return client.get(f"/reports/buildings/{building.uid}.pdf", {"language": language}).content

    def bare(html: str) -> bytes:
        files = ListedFiles(files_for({each.path: each.jpeg for each in stored if each.jpeg}))
        return HTML(string=html, url_fetcher=files).write_pdf(font_config=FontConfiguration())

    timings = {"first in the process": [timed(partial(download, "th"))]}
    for occupants in range(1, rounds + 1):
        add_revision(survey, read_facts(SCHOOL | {"occupants": occupants}))
        building.refresh_from_db()
        for name, make in {
            "new, Thai": partial(download, "th"),
            "new, English": partial(download, "en"),
            "unchanged": partial(download, "th"),
            "bare WeasyPrint": partial(bare, report_html(find_record(building), stored, "th")),
        }.items():
            timings.setdefault(name, []).append(timed(make))
    print(json.dumps(timings))


def run() -> str:
    rounds = int(os.environ.get("BENCHMARK_REPORTS", 7))
    with TemporaryDirectory(prefix="quakescreen-benchmark-") as folder:
        app = App(Path(folder))
        app.manage("migrate")
        app.add_user("officer")
        output = app.manage("shell", "-c", f"from benchmarks.reports import measure; measure({rounds})")
    figures = {}
    for name, timings in json.loads(output.splitlines()[-1]).items():
        seconds, cpu, megabytes = map(statistics.median, zip(*timings, strict=True))
        figures[name] = f"{seconds:.2f} s and {megabytes:.2f} MB"
        print(f"  {name}: {figures[name]} ({cpu:.2f} s of CPU; slowest {max(timings)[0]:.2f} s)")
    return (
        f"A new Thai building report with six photos: {figures['new, Thai']} at the median "
        f"(bare WeasyPrint: {figures['bare WeasyPrint']}); unchanged: {figures['unchanged']}"
    )
