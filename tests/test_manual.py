"""The manual's links lead somewhere, and so do the source's references to it."""

import re
import subprocess
from importlib import import_module
from operator import attrgetter
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link and picture, as the file that it names and its anchor."""
    for link in re.findall(r'(?:\]\(|src=")([^)":]+)[)"]', page.read_text(encoding="utf-8")):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def test_every_link_and_anchor_resolves():
    broken = [
        (page.name, str(target), anchor)
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_index_and_the_readme_list_every_page():
    pages = {page.resolve() for page in (ROOT / "docs").glob("*/*.md")}
    assert pages
    for index in (ROOT / "README.md", ROOT / "docs/README.md"):
        assert pages - {target for target, _ in links(index)} == set()


def test_every_page_that_the_source_names_exists():
    search = ["git", "grep", "-IhoE", r"docs/[A-Za-z/_-]+\.md"]
    named = subprocess.run(search, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()
    assert {path for path in named if not (ROOT / path).exists()} == set()


def test_every_source_path_that_the_manual_names_exists():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    named = re.findall(r"`((?:codes|screening|tests|static|templates)/[\w./-]*)`", text)
    assert named
    assert {path for path in named if not (ROOT / path).exists()} == set()


def test_the_public_python_names_exist():
    text = (ROOT / "docs/develop/public.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(codes[\w.]+)` \|([^|]*)\|", text, flags=re.MULTILINE)
    assert rows
    for module, names in rows:
        for name in re.findall(r"`(.+?)`", names):
            attrgetter(name)(import_module(module))
