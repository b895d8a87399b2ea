"""Markup, quotes, a new line and a formula in every text field: each page and file shows them as typed."""

import pytest

from tests.evidence.builder import build, signed_in
from tests.evidence.reading import READERS, Page, file_name, planted, squeezed, text_of
from tests.evidence.walking import ROWS, Walker, for_a_module, output_of_job
from tests.screening.fieldwork.responses.hall import stranger

pytestmark = pytest.mark.django_db

SHOWING = [row for row in ROWS if "200" in row.gets or row.shows != "-" or row.gets == "job"]
READING = {"A": "admin", "E": "engineer", "O": "officer", "I": "volunteer"}
ESCAPED_TWICE = ("&lt;x-in", "&quot;x-on", "&#x27;x-on")


@pytest.fixture(scope="module")
def walker(django_db_setup, django_db_blocker, tmp_path_factory):
    with for_a_module(django_db_blocker, tmp_path_factory.mktemp("media")):
        walker = Walker(build(planted))
        walker.clients = {letter: signed_in(getattr(walker.made, role)) for letter, role in READING.items()}
        walker.clients["V"] = stranger()
        yield walker


@pytest.mark.parametrize("row", SHOWING, ids=str)
def test_typed_text_is_shown_as_typed(row, walker):
    letter = max(
        (each for each in walker.clients if each in row.who), key=lambda each: len(row.shown_to(each))
    )
    client = walker.clients[letter]
    with walker.visit(client, row) as first:
        reply = output_of_job(client, first) if row.gets == "job" else first
    assert reply.status_code in (200, 201, 202, 302, 400)
    text = text_of(reply)
    assert not [each for each in ESCAPED_TWICE if each in text]
    length = 20 if "call_draft" in row.path else None  # a preview shows only the start of a cell
    assert not [field for field in row.shown_to(letter) if squeezed(planted(field))[:length] not in text]
    assert not set(file_name(reply) or "") & set("/\\\r\n")
    # A file's name may repeat an upload's, if it stays one quoted value.
    if not (file_name(reply) or "-refused.csv").endswith("-refused.csv"):
        assert not set(file_name(reply)) & set("<>\"'=;")
    assert [name for name, value in reply.items() if "<x-in" in value] in ([], ["Content-Disposition"])


def test_a_search_for_it_finds_it(walker):
    lists = {"/buildings/": "name", "/bridges/": "bridge_name", "/review/": "name", "/notices/": "inspected"}
    for path, field in (lists | {f"/responses/{walker.made.response.uid}/queue/": "called"}).items():
        reply = walker.clients["A"].get(path, {"q": planted(field).partition("\n")[0]})
        reply.data = reply.content
        assert squeezed(planted(field)) in text_of(reply), path


def test_a_waiting_volunteer_reads_it_as_typed(walker):
    reply = signed_in(walker.made.newcomer.user).get("/volunteer/")
    reply.data = reply.content
    assert squeezed(planted("response")) in text_of(reply)


@pytest.mark.parametrize("typed", ["{}", "081 234 5678 {}", "{} 0812345678, 0898765432", "1669;ext=1{}"])
def test_a_phone_link_holds_only_a_number(typed, walker):
    case = walker.made.case
    case.calls.update(caller_phone=typed.format(planted("caller_phone")))
    page = Page(walker.clients["O"].get(case.get_absolute_url()).text)
    links = [each for each in page.texts if each.startswith("tel:")]
    assert bool(links) == (typed != "{}")
    assert all(each.removeprefix("tel:").isdigit() for each in links)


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
