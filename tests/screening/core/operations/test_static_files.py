import gzip
import re

from screening.core.operations.static_files import collect_if_changed, used_files
from tests.cast import ROOT


def test_files_are_collected_again_only_when_they_change(settings, tmp_path):
    source, folder = tmp_path / "source", tmp_path / "static"
    source.mkdir()
    settings.STATICFILES_DIRS = [*settings.STATICFILES_DIRS, ("extra", source)]
    (source / "a.css").write_text("a{}" * 500)
    assert collect_if_changed(folder)
    assert not collect_if_changed(folder)
    (source / "a.css").write_text("b{}" * 500)
    assert collect_if_changed(folder)
    assert gzip.decompress((folder / "extra/a.css.gz").read_bytes()) == b"b{}" * 500
    assert not [*folder.rglob("*.map"), *folder.glob("bootstrap/js"), *folder.glob("fonts/*Thin*")]


def test_every_library_file_that_the_app_names_is_kept():
    library_file = re.compile(r"\b(?:bootstrap|fonts|leaflet|rest_framework)/[\w./@-]+\.\w+")
    sources = [*ROOT.glob("templates/**/*.html"), *ROOT.glob("static/**/*.css"), *ROOT.glob("static/**/*.js")]
    named = {name for path in sources for name in library_file.findall(path.read_text())}
    assert "fonts/Sarabun-Bold.ttf" in named
    assert named <= used_files().keys()
