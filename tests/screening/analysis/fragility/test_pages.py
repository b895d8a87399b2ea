from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from screening.accounts.models import Role
from screening.analysis.fragility.presenter import percent
from screening.buildings.record import find_record
from screening.core.models import Job
from screening.portfolio.reports.building_report import report_html
from tests.cast import make_building, make_user
from tests.screening.analysis.fragility.runs import MEASURED, correct, run_all, run_started, small_suite
from tests.screening.core.api.test_schema import check

LIST = "/fragility/"


def page_of(building):
    return reverse("fragility:building", args=[building.uid])


def editor_of(run):
    return reverse("fragility:edit", args=[run.building.uid, run.uid])


def send_edit(client, run, suite, **changes):
    return client.post(editor_of(run), {"revision": run.revision.uid, "suite": suite.uid} | changes)


def test_who_may_read_and_run(run, school, client_of, manager, admin, outsider):
    reads = [
        page_of(school),
        run.get_absolute_url(),
        reverse("fragility:export_run", args=[school.uid, run.uid, "csv"]),
        reverse("api:fragility", args=[school.uid]),
    ]
    writes = [reverse("fragility:run", args=[school.uid]), editor_of(run)]
    national = make_user(outsider.organisation, Role.NATIONAL)
    for user, read, write in (
        (manager, 200, [403, 403]),
        (national, 200, [403, 403]),
        (outsider, 404, [404, 404]),
        (admin, 200, [302, 200]),
    ):
        client = client_of(user)
        assert [client.get(url).status_code for url in reads] == [read] * len(reads)
        assert [client.post(url).status_code for url in writes] == write
        assert (page_of(school) in client.get(LIST).text) == (read == 200)
    assert client_of(manager).post(reverse("fragility:run_list")).status_code == 403


def test_anothers_suite_or_run_cannot_be_named(run, school, organisation, engineer, outsider, client_of):
    client, theirs = client_of(engineer), small_suite(outsider)
    for url in (reverse("fragility:run", args=[school.uid]), reverse("fragility:run_list")):
        assert "Nothing was run" in client.post(url, {"suite": theirs.uid}, follow=True).text
    assert Job.objects.count() == 1
    other = make_building(organisation)
    for name in (run.uid, "x", ""):
        assert client.get(f"{page_of(other)}?run={name}").status_code == 404


def test_chances_show_everywhere_and_so_does_staleness(run, school, manager, client_of):
    client = client_of(manager)

    def texts():
        pages = [client.get(url).text for url in (school.get_absolute_url(), page_of(school), LIST)]
        return [*pages, report_html(find_record(school), [], "en")]

    shown = texts()
    for text in shown:
        assert f">{run.dbe_ds3:.0%}<" in text and "simplified model" in text and "Short records" in text
        assert "Stale:" not in text and ">Stale<" not in text
    assert "<polygon" in shown[3] and f"<dd>{run.mce_ds3:.1f}<small>Maximum" in shown[2]
    correct(school, storeys=3)
    shown = texts()
    assert all("Stale:" in text or ">Stale<" in text for text in shown)
    assert "expected to have" not in shown[2]
    earlier = client.get(school.get_absolute_url(), {"survey": school.survey.uid, "revision": 1})
    assert "Chance of damage" not in earlier.text


def test_a_building_without_curves_says_why(building, school, manager, engineer, client_of):
    assert "The simulation needs this" in client_of(manager).get(building.get_absolute_url()).text
    assert "Not worked out yet" in client_of(manager).get(school.get_absolute_url()).text
    reply = client_of(engineer).post(reverse("fragility:run", args=[building.uid]), follow=True)
    assert "Nothing was run" in reply.text and not Job.objects.exists()


def test_no_chance_is_printed_as_none_or_certain():
    assert " ".join(map(percent, (0, 0.0099, 0.01, 0.456, 0.996, 1))) == "<1% <1% 1% 46% >99% >99%"


def test_an_edited_model_runs_under_its_editors_name(run, school, admin, suite, client_of):
    client, base = client_of(admin), run.simulation.output["model"]
    count = len(base["x"]["storeys"][0]["springs"])
    keys = ("d1", "f1", "d2", "f2", "d3", "f3")
    added = zip(keys, (0.002, 4000, 0.02, 6000, 0.08, 5000), strict=True)
    changes = {f"x.storeys.1.springs.{count + 1}.{key}": value for key, value in added}
    changes |= {f"x.storeys.1.springs.1.{key}": "" for key in keys} | {"x.storeys.2.mass_t": "100"}
    job = run_started(send_edit(client, run, suite, **changes))
    edited = school.fragility_runs.get(is_latest=True)
    model = edited.simulation.output["model"]
    assert model["x"]["storeys"][0]["springs"] == [
        *base["x"]["storeys"][0]["springs"][1:],
        {"points": [[0.002, 4000], [0.02, 6000], [0.08, 5000]]},
    ]
    assert [model[way]["storeys"][1]["mass_t"] for way in "xy"] == [100, 100]
    assert model["y"]["storeys"][0] == base["y"]["storeys"][0]
    for url in (job.link, school.get_absolute_url()):
        assert "The model was edited by admin." in client.get(url).text
    assert "The model was edited" not in client.get(run.get_absolute_url()).text


def test_a_bad_model_comes_back_as_typed(run, engineer, suite, client_of):
    client = client_of(engineer)
    for name, typed, blamed in (
        ("x.storeys.1.mass_t", "12,5", None),
        ("x.storeys.2.height_m", "-3", None),
        ("x.storeys.1.height_m", "nan", None),
        ("y.storeys.2.springs.1.f2", "", None),
        ("y.storeys.1.springs.2.d2", "0.0001", "y.storeys.1.springs.2.d1"),
        ("y.drift_limits.2.ds3", "0.0011", "y.drift_limits.2.ds1"),
    ):
        reply = send_edit(client, run, suite, **{name: typed, "x.storeys.2.mass_t": "123.25"})
        form = reply.context["form"]
        assert list(form.errors) == [blamed or name] and len(form.errors[blamed or name]) == 1
        assert form[name].value() == typed and 'value="123.25"' in reply.text
    assert Job.objects.count() == 1


def test_a_model_edited_while_the_survey_changed_is_stale(run, school, engineer, suite, client_of):
    correct(school, storeys=3)
    client = client_of(engineer)
    assert "Stale:" in client.get(run_started(send_edit(client, run, suite)).link).text


def test_the_api_matches_its_schema(run, school, building, manager, client_of):
    client = client_of(manager)
    ran, uncovered = (client.get(reverse("api:fragility", args=[b.uid])).json() for b in (school, building))
    schema = client.get("/api/v1/schema/").json()
    described = schema["paths"]["/api/v1/buildings/{uid}/fragility/"]["get"]["responses"]["200"]["content"]
    for reply in (ran, uncovered):
        check(schema, described["application/json"], reply)
    assert ran["run"]["chances"]["mce"][2] == run.mce_ds3 and not ran["run"]["stale"]
    assert uncovered["run"] is None and uncovered["not_covered"]


def test_the_lists_queries_do_not_grow(run, organisation, engineer, suite, client_of):
    client = client_of(engineer)
    client.get(LIST)
    with CaptureQueriesContext(connection) as few:
        client.get(LIST)
    count = len(few)
    for _ in range(3):
        make_building(organisation, MEASURED)
    run_all(engineer, suite)
    with CaptureQueriesContext(connection) as many:
        assert "<dt>With curves</dt><dd>4</dd>" in client.get(LIST).text
    assert len(many) == count
    assert client.get(LIST, {"province": "x"}).status_code == 400
