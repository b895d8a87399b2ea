"""Markup, quotes, a new line and a formula in every text field: each page and file shows them as typed."""

import pytest

from tests.evidence.builder import build, signed_in
from tests.evidence.reading import READERS, file_name, planted, squeezed, text_of
from tests.evidence.walking import ROWS, Walker, for_a_module, output_of_job

pytestmark = pytest.mark.django_db

SHOWING = [row for row in ROWS if "200" in row.gets or row.gets == "job"]
ESCAPED_TWICE = ("&lt;x-in", "&quot;x-on", "&#x27;x-on")


@pytest.fixture(scope="module")
def walker(django_db_setup, django_db_blocker, tmp_path_factory):
    with for_a_module(django_db_blocker, tmp_path_factory.mktemp("media")):
        walker = Walker(build(planted))
        walker.admin, walker.engineer = signed_in(walker.made.admin), signed_in(walker.made.engineer)
        walker.officer = signed_in(walker.made.officer)
        yield walker


@pytest.mark.parametrize("row", SHOWING, ids=str)
def test_typed_text_is_shown_as_typed(row, walker):
    client = walker.admin if "A" in row.who else walker.engineer if "E" in row.who else walker.officer
    with walker.visit(client, row) as first:
        reply = output_of_job(client, first) if row.gets == "job" else first
    assert reply.status_code in (200, 201, 202, 302, 400)
    text = text_of(reply)
    assert not [each for each in ESCAPED_TWICE if each in text]
    if row.shows != "-":
        assert squeezed(planted(row.shows)) in text
    assert not set(file_name(reply) or "") & set("/\\\r\n")
    # A file's name may repeat an upload's, if it stays one quoted value.
    if not (file_name(reply) or "-refused.csv").endswith("-refused.csv"):
        assert not set(file_name(reply)) & set("<>\"'=;")
    assert [name for name, value in reply.items() if "<x-in" in value] in ([], ["Content-Disposition"])


def test_a_search_for_it_finds_it(walker):
    for path, field in (("/buildings/", "name"), ("/bridges/", "bridge_name"), ("/review/", "name")):
        reply = walker.admin.get(path, {"q": planted(field).partition("\n")[0]})
        reply.data = reply.content
        assert squeezed(planted(field)) in text_of(reply), path


@pytest.mark.parametrize(
    ("kind", "careless"),
    [
        ("html", "<p>{}</p>"),
        ("html", '<p title="{}">'),
        ("html", "<p title='{}'>"),
        ("csv", "{}"),
        ("xml", "<a>{}</a>"),
        ("py", "# {}"),
    ],
)
def test_the_readers_notice_text_that_was_not_escaped(kind, careless):
    with pytest.raises((AssertionError, SyntaxError)):
        READERS[kind](careless.format(planted("name")).encode())
