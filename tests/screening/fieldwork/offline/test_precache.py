import json
import re

from django.contrib.staticfiles import finders
from PIL import Image

from screening.core.operations.static_files import collect_if_changed
from screening.fieldwork.offline.precache import integrity, kept_static_files, worker_script


def release():
    return json.loads(worker_script().partition("\n")[0].removeprefix("const RELEASE = ").removesuffix(";"))


def test_every_digest_is_that_of_what_the_server_sends(client_of, surveyor):
    client = client_of(surveyor, "th")
    for url, digest in release()["files"].items():
        assert integrity(client.get(url).getvalue()) == digest, url


def test_everything_that_a_kept_page_loads_is_kept(client_of, surveyor):
    client, kept = client_of(surveyor), release()
    for url in kept["pages"]["th"].values():
        loaded = set(
            re.findall(r'"(/(?:static|translations|field/description)/[^"]+)"', client.get(url).text)
        )
        assert loaded
        # District outlines are stored a province at a time, as the phone needs them.
        assert loaded - {"/static/districts/"} <= set(kept["files"]), url


def test_the_version_follows_the_served_files_and_the_pages(settings, tmp_path):
    first = release()["version"]
    collect_if_changed(tmp_path)
    settings.STATIC_ROOT = str(tmp_path)
    assert release()["version"] == first
    kept_static_files()["field/dom.js"].write_text("// changed")
    second = release()["version"]
    settings.TILE_ATTRIBUTION = "Shown in the pages"
    assert len({first, second, release()["version"]}) == 3


def test_tiles_are_kept_only_when_the_operator_allows_it(settings):
    settings.TILE_URL = "https://{s}.tiles.example/{z}/{x}/{y}.png"
    assert release()["tiles"] is None
    settings.KEEP_TILES = True
    assert re.search(release()["tiles"]["pattern"], "https://a.tiles.example/9/3/4.png")
    assert not re.search(release()["tiles"]["pattern"], "https://app.example/surveys/photos/4.png")


def test_the_manifest_starts_at_the_work_and_its_icons_are_the_size_it_says(client):
    manifest = client.get("/field/manifest.webmanifest").json()
    assert manifest["start_url"] == "/field/work/"
    assert {icon["purpose"] for icon in manifest["icons"]} == {"any", "maskable"}
    for icon in manifest["icons"]:
        with Image.open(finders.find(icon["src"].removeprefix("/static/"))) as image:
            assert f"{image.width}x{image.height}" == icon["sizes"]
