"""Every route, as everyone, against who_may.txt."""

import logging
import re
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client
from django.urls import get_resolver, resolve

from screening.accounts.models import Organisation, Role
from screening.core.pdf import printing
from tests.cast import make_building, make_user
from tests.evidence.builder import CALLERS_NUMBER, build, kinds_of_record, signed_in
from tests.evidence.reading import READERS, text_of
from tests.evidence.walking import ROWS, Row, Walker, for_a_module, output_of_job, stored_files
from tests.inspecting import make_response, make_volunteer
from tests.screening.bridges.made import make_bridge
from tests.screening.fieldwork.responses.hall import PHONE

pytestmark = pytest.mark.django_db

OURS = "Ours~"
LETTERS = {role[0].upper(): role for role in Role.values if role != Role.VOLUNTEER} | {"I": "volunteer"}
# Our buildings are open to a national reader elsewhere. These fields are not.
KEPT_AT_HOME = (
    *("owner", "step", "assignment", "token", "invited", "draft", "list_file", "why_withdrawn"),
    *("licence", "inspection_note", "why_milder", "inspection_caption", "called", "newcomer"),
)
CALLERS = ("caller_name", "caller_phone", "complaint", "listed_caller", "listed_complaint", "refused_caller")
# All of ours that a stranger who scans a notice, or a volunteer, may ever read.
ON_A_NOTICE = {"inspected", "restrictions"}
FOR_THE_VOLUNTEER = ON_A_NOTICE | {
    *("organisation", "response", "authority", "volunteer", "licence", "disputed"),
    *("called", "called_address", "caller_name", "caller_phone", "complaint"),
}
REFUSALS = (401, 403, 404, 410)


def ours(field):
    return f"{OURS}{field}~"


@pytest.fixture(scope="module")
def walker(django_db_setup, django_db_blocker, tmp_path_factory):
    with for_a_module(django_db_blocker, tmp_path_factory.mktemp("media")):
        walker = Walker(build(ours))
        walker.home = {"V": Client()} | {
            letter: signed_in(getattr(walker.made, role)) for letter, role in LETTERS.items()
        }
        walker.rows = {model: list(model._base_manager.values()) for model in kinds_of_record().values()}
        elsewhere = Organisation.objects.create(name="Elsewhere")
        make_building(elsewhere, latitude=18.8)  # apart, or the map would group it with ours
        make_bridge(elsewhere)
        walker.abroad = {
            letter: signed_in(make_user(elsewhere, LETTERS[letter], f"other-{letter}")) for letter in "AEN"
        }
        walker.abroad["I"] = signed_in(make_volunteer(make_response(elsewhere), "other-I"))
        walker.blank = printing.lay_out("<title>Blank</title>", {})
        yield walker


@pytest.fixture
def printed(walker, monkeypatch):
    """The HTML of each PDF. Laying out is slow, and test_text_stays_text.py does it for every kind."""
    pages = []
    monkeypatch.setattr(printing, "lay_out", lambda html, images: pages.append(html) or walker.blank)
    return pages


def patterns(entries, prefix=""):
    for entry in entries:
        route = prefix + str(entry.pattern).removeprefix("^" if prefix else "")
        if hasattr(entry, "url_patterns"):
            yield from patterns(entry.url_patterns, route)
        else:
            yield route, entry.callback


def rows_by_route(made):
    found = {}
    for row in ROWS:
        found.setdefault(resolve(row.address(made).partition("?")[0]).route, []).append(row)
    return found


def is_refusal(reply):
    return reply.status_code in REFUSALS or reply.get("Location", "").startswith("/accounts/sign-in/?next=")


def test_the_builder_makes_every_kind_of_record(walker):
    assert not [model for model, rows in walker.rows.items() if not rows], "Add these to builder.py"


def test_every_route_has_a_row_and_every_row_a_route(walker):
    assert not rows_by_route(walker.made).keys() ^ dict(patterns(get_resolver().url_patterns)).keys()


def test_a_method_without_a_row_does_nothing(walker, printed):
    views, faults = dict(patterns(get_resolver().url_patterns)), []
    for route, rows in rows_by_route(walker.made).items():
        row, listed = rows[0], {row.method for row in rows}
        if api := getattr(views[route], "cls", None):
            taken = {
                method for method in ("GET", "POST", "PUT", "PATCH", "DELETE") if hasattr(api, method.lower())
            }
            assert listed == taken, route
            continue
        for method in {"GET", "POST"} - listed:
            with walker.visit(walker.home[row.who.rstrip(".")[-1]], row.sent_as(method)) as reply:
                # Opening a report issues it.
                if reply.changed and reply["Content-Type"] != "application/pdf":
                    faults.append((method, route, reply.changed))
    assert not faults


@pytest.mark.parametrize("row", ROWS, ids=str)
def test_only_those_listed_get_in(row, walker, printed, caplog):
    caplog.set_level(logging.INFO)
    faults = []
    for is_home, clients in ((True, walker.home), (False, walker.abroad)):
        for letter, client in clients.items():
            printed.clear()
            with walker.visit(client, row) as reply:
                check = faults_at_home if is_home else faults_abroad
                who = f"{'our' if is_home else 'their'} {LETTERS.get(letter, 'visitor')}"
                faults += [f"{who}: {fault}" for fault in check(row, letter, client, reply, walker, printed)]
                named = row.shown_to(letter) if is_home else []
                faults += [f"{who}: {fault}" for fault in leaks(row, letter, named, reply, printed)]
    assert not faults, "; ".join(faults)
    assert not callers_in(str([vars(record) for record in caplog.records]))


def callers_in(text):
    return {field for field in CALLERS if ours(field) in text} | set(re.findall(CALLERS_NUMBER, text))


def leaks(row, letter, named, reply, printed):
    text = seen(reply, printed) + str(reply.headers) + str(reply.cookies)
    allowed = {*named, CALLERS_NUMBER} if "listed_caller" in named else set(named)
    if PHONE in text and "newcomer" not in named and letter != "I":
        yield "sees the volunteer's phone number"
    extra, fields = callers_in(text) - allowed, set(re.findall(rf"{OURS}(\w+)~", text))
    if row.path.startswith("/n/") and letter == "V":
        extra |= fields - ON_A_NOTICE
    elif letter == "I" and row.others != "link":
        extra |= fields - FOR_THE_VOLUNTEER
    yield from (f"sees {field}" for field in extra)


def test_erasing_leaves_callers_in_no_table_and_no_file(walker, django_capture_on_commit_callbacks):
    def everything_stored():
        with connection.cursor() as cursor:
            tables = [
                cursor.execute(f'SELECT * FROM "{table}"') and cursor.fetchall()
                for table in connection.introspection.table_names()
            ]
        unpack = {b"PK": READERS["zip"], b"%P": READERS["pdf"]}
        files = [unpack.get(data[:2], bytes)(data) for data in map(Path.read_bytes, stored_files())]
        return str(tables), str(files)

    tables, files = everything_stored()
    assert (callers_in(tables) | callers_in(files), PHONE in tables) == ({*CALLERS, CALLERS_NUMBER}, True)
    officer, address = walker.home["O"], "/responses/{response.uid}/"
    with walker.visit(officer, Row("POST", "", "", "", "", f"{address}close/")):
        with django_capture_on_commit_callbacks(execute=True):
            officer.post(f"{address}erase/".format_map(vars(walker.made)))
        stored = "".join(everything_stored())
    assert (callers_in(stored), PHONE in stored) == (set(), False)
    assert ours("called") in stored


def faults_at_home(row, letter, client, reply, walker, printed):
    if letter not in row.who:
        yield from faults_of_refusal(reply)
        if letter == "V" and OURS.encode() in reply.data:
            yield "sees our text"
    elif wrong := wrong_status(row, reply):
        yield wrong
    elif row.gets.endswith("!") and not reply.changed:
        yield "nothing was stored"
    elif row.gets != "job" or letter == "O":
        if row.gets == "job":
            show_output(client, reply)
        text = seen(reply, printed)
        yield from (f"does not see {field}" for field in row.shown_to(letter) if ours(field) not in text)


def show_output(client, reply):
    reply.data = (download := output_of_job(client, reply)).data
    reply.headers = download.headers


def faults_abroad(row, letter, client, reply, walker, printed):
    if row.others == "link":
        return
    # Before any job is run here.
    if changed := our_changed_models(reply.changed, walker):
        yield f"changed our {changed}"
    reads_ours = letter == "N" and row.others.endswith("+N")
    if letter not in row.who or (row.others.startswith("none") and not reads_ours):
        # A form that names our rows in its body may be refused in words.
        yield from faults_of_refusal(reply, in_words=letter in row.who and "{" not in row.path)
    elif wrong := wrong_status(row, reply):
        yield wrong
    elif row.gets == "job" and reply.changed:
        show_output(client, reply)
    text = seen(reply, printed)
    if letter == "N":  # their filter lists every organisation
        text = text.replace(f"{ours('organisation')}</option>", "")
    if reads_ours:
        yield from (f"sees {field}" for field in KEPT_AT_HOME if ours(field) in text)
        if row.shows != "-" and OURS not in text:
            yield "sees nothing of ours"
    elif OURS in text or any(str(each.uid) in text for each in records(walker.made, row)):
        yield f"sees our rows: {text[text.find(OURS) :][:30]}"


def our_changed_models(tables, walker):
    written = {model: rows for model, rows in walker.rows.items() if model._meta.db_table in tables}
    now = {model: list(model._base_manager.values()) for model in written}
    return [model.__name__ for model, rows in written.items() if any(row not in now[model] for row in rows)]


def records(made, row):
    """Those that the request did not itself name."""
    return [
        each for name, each in vars(made).items() if hasattr(each, "uid") and f"{{{name}." not in row.path
    ]


def faults_of_refusal(reply, in_words=False):
    if not (is_refusal(reply) or in_words):
        yield f"got {reply.status_code}, not a refusal"
    if reply.changed:
        yield f"was refused, yet changed {reply.changed}"


def wrong_status(row, reply):
    wanted = row.gets.replace("job", "302").removesuffix("!").split(",")
    if is_refusal(reply) or str(reply.status_code) not in wanted:
        return f"got {reply.status_code}, not {row.gets}"
    return None


def seen(reply, printed):
    if printed:
        return "".join(printed)
    is_packed = reply.data.startswith((b"PK", b"%PDF"))
    return text_of(reply) if is_packed else reply.data.decode(errors="replace")
