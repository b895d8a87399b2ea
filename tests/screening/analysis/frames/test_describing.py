import subprocess
import sys

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from codes.frame.examples import shophouse, tiny
from codes.frame.inputs import read_frame
from screening.analysis.frames import queueing
from screening.analysis.frames.drawing import drawings
from screening.analysis.models import FrameVersion
from tests.cast import make_building
from tests.screening.analysis.fragility.runs import MEASURED, correct
from tests.screening.analysis.frames.frames import fields_for, fields_of, needs_opensees, save_tiny


@pytest.fixture
def school(organisation):
    return make_building(organisation, MEASURED)


def opened(client, url):
    context = client.get(url).context
    return fields_of(context["controls"] + context["site_controls"]) | {":revision": context["revision"]}


def test_a_frame_starts_from_the_survey_and_remembers_what_is_still_assumed(client_of, engineer, school):
    client, url = client_of(engineer), reverse("frames:describe", args=[school.uid])
    fields = opened(client, url) | {"columns.1.bar_mm": "20"}
    assert "Plan, storey 1" in client.post(url, fields | {":do": "draw"}).text
    assert not FrameVersion.objects.exists()

    for _click in range(2):
        reply = client.post(url, fields | {":do": "save"})
    first = FrameVersion.objects.get()
    assert reply.url == first.get_absolute_url()
    assert sum(first.frame["storey_heights_m"]) == pytest.approx(MEASURED["height_m"])
    assert first.frame["columns"][0]["bar_mm"] == 20
    assert "columns.1.tie_spacing_mm" in first.assumed
    assert not {"columns.1.bar_mm", "province"} & set(first.assumed)

    url = reverse("frames:edit", args=[school.uid, 1])
    client.post(url, opened(client, url) | {"concrete_mpa": "17", ":do": "save"})
    second = FrameVersion.objects.get(number=2)
    assert set(first.assumed) - set(second.assumed) == {"concrete_mpa"}
    assert FrameVersion.objects.get(number=1).frame == first.frame
    with pytest.raises(TypeError):
        first.save()


def test_a_row_keeps_its_marks_when_one_above_it_is_removed(client_of, engineer, school):
    client, url = client_of(engineer), reverse("frames:describe", args=[school.uid])
    reply = client.post(url, opened(client, url) | {":remove": "panels.1"})
    rows = next(each for each in reply.context["controls"] if each.path == "panels").children
    assert {each.note for row in rows for each in row.children if each.value} == {"Assumed value"}


def test_errors_stand_by_their_fields_and_nothing_typed_is_lost(client_of, engineer, school):
    client, url = client_of(engineer), reverse("frames:describe", args=[school.uid])
    fields = opened(client, url) | {"concrete_mpa": "<b>firm", "columns.1.bar_mm": "900", "floor_kpa": "9.5"}
    reply = client.post(url, fields | {":do": "save"})
    assert {each["path"] for each in reply.context["problems"]} == {"concrete_mpa", "columns.1.bar_mm"}
    assert 'value="&lt;b&gt;firm"' in reply.text
    assert 'value="9.5"' in reply.text
    reply = client.post(url, opened(client, url) | {"panels.1.bay": "9", ":do": "save"})
    assert [each["path"] for each in reply.context["problems"]] == ["panels.1.bay"]
    assert not FrameVersion.objects.exists()


def test_a_changed_survey_marks_a_frame_stale_and_holds_back_a_save(client_of, engineer, school):
    client, version = client_of(engineer), save_tiny(school, engineer)
    url = reverse("frames:edit", args=[school.uid, 1])
    fields = opened(client, url) | {":do": "save"}
    assert "data-stale" not in client.get(version.get_absolute_url()).text
    correct(school, height_m=9)
    assert "data-stale" in client.get(version.get_absolute_url()).text

    reply = client.post(url, fields)
    assert "The survey changed while you were typing" in reply.text
    reply = client.post(url, fields | {":revision": reply.context["revision"]}, follow=True)
    assert reply.context["version"].number == 2
    assert "data-stale" not in reply.text


def test_views_that_are_alike_are_drawn_once():
    drawn = {each["title"]: each for each in drawings(read_frame(shophouse()))}
    assert list(drawn) == [
        "Plan, storey 1, 2, 3",
        "Elevation along x, line 1, 2, 3",
        "Elevation along x, line 4",
        "Elevation along y, line 1, 2, 3, 4, 5",
    ]
    kinds = [box["kind"] for box in drawn["Elevation along x, line 4"]["boxes"]]
    assert (kinds.count("column"), kinds.count("beam"), kinds.count("panel")) == (15, 12, 12)


@needs_opensees
def test_the_script_runs_by_itself(client_of, manager, engineer, school, tmp_path):
    save_tiny(school, engineer)
    reply = client_of(manager).get(reverse("frames:script", args=[school.uid, 1]))
    script = tmp_path / "frame.py"
    script.write_bytes(reply.getvalue())
    assert reply.filename.endswith("-frame-1.py")
    assert "from codes" not in script.read_text()
    ran = subprocess.run(
        [sys.executable, "-I", script], capture_output=True, text=True, cwd=tmp_path, check=True
    )
    assert "kN" in ran.stdout


def test_readers_read_engineers_write_and_other_organisations_see_nothing(
    client_of, engineer, officer, outsider, school
):
    run = queueing.start(save_tiny(school, engineer), engineer, None, 6)
    teammate, stranger = client_of(officer), client_of(outsider)
    for name, more in {"building": [], "version": [1], "script": [1], "run": [run.uid]}.items():
        url = reverse(f"frames:{name}", args=[school.uid, *more])
        assert (teammate.get(url).status_code, stranger.get(url).status_code) == (200, 404)
    for name, more in {
        "describe": [],
        "edit": [1],
        "start": [1],
        "cancel": [run.uid],
        "resume": [run.uid],
    }.items():
        url, fields = reverse(f"frames:{name}", args=[school.uid, *more]), fields_for(tiny())
        assert (teammate.post(url, fields).status_code, stranger.post(url, fields).status_code) == (403, 404)
    own = make_building(outsider.organisation)
    assert stranger.get(reverse("frames:run", args=[own.uid, run.uid])).status_code == 404


def test_queries_do_not_grow_with_versions_and_runs(client_of, engineer, school):
    client, counts = client_of(engineer), []
    for strength in (20, 21, 22):
        queueing.start(save_tiny(school, engineer, concrete_mpa=strength), engineer, None, 6)
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse("frames:building", args=[school.uid]))
        counts.append(len(queries))
    assert counts[1] == counts[2]
