import gzip
import os

import pytest
from django.core.management import call_command
from django.test import Client

URL = "/static/module.js"


@pytest.fixture
def release(settings, tmp_path):
    """Collects one module, whose size and time are the same in every release."""
    (tmp_path / "source").mkdir()
    settings.STATICFILES_DIRS = [tmp_path / "source"]
    settings.STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]
    settings.STATIC_ROOT = tmp_path / "static"
    settings.WHITENOISE_USE_FINDERS = settings.WHITENOISE_AUTOREFRESH = False

    def collected(text):
        (tmp_path / "source/module.js").write_text(text * 100)
        call_command("collectstatic", interactive=False, clear=True, verbosity=0)
        os.utime(tmp_path / "static/module.js", (1000, 1000))
        return Client()

    return collected


def test_collected_files_are_served_compressed_under_their_plain_names(release, db):
    response = release("one();").get(URL, headers={"accept-encoding": "gzip"})
    assert gzip.decompress(response.getvalue()) == b"one();" * 100
    assert response["Cache-Control"] == "no-cache"


def test_a_browser_keeps_a_module_only_until_it_changes(release, db):
    kept = {"if-none-match": release("one();").head(URL)["ETag"]}
    assert release("one();").get(URL, headers=kept).status_code == 304
    assert release("two();").get(URL, headers=kept).getvalue() == b"two();" * 100
