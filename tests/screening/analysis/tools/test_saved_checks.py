import csv
import io

import pytest
import shapely
from django.urls import reverse
from django.utils import timezone

from codes.facts import read_facts
from screening.accounts.models import Role
from screening.bridges.models import Bridge
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.overruling import overrule
from screening.buildings.models import Building, SavedCheck
from screening.buildings.record import find_record
from screening.exchange.imports.undoing import undo_import
from screening.hazards.models import HazardLayer
from screening.portfolio.reports.building_report import report_html
from tests.cast import add_revision, make_building, make_user
from tests.screening.analysis.tools.forms import values_of
from tests.screening.buildings.tables.test_switching import SOUND
from tests.screening.exchange.imports.conftest import load  # noqa: F401

pytestmark = pytest.mark.both_databases

LANDSLIDE = reverse("tools:tool", args=["landslide"])
STEEL = {"pass": "600", "fail": "300", "unknown": ""}
SENTENCE = "The building failed a check (Landslide check)"


@pytest.fixture
def sound(organisation, surveyor):
    building = make_building(organisation, SOUND, surveyor=surveyor)
    assert building.detailed_evaluation is False
    return building


@pytest.fixture
def client(client_of, engineer):
    return client_of(engineer)


def save(client, building, outcome):
    typed = values_of(client.get(LANDSLIDE + "?example")) | {"wall.vertical_mm2_m": STEEL[outcome]}
    return client.post(f"{LANDSLIDE}?building={building.uid}", typed | {":do": "save"})


def flag(building):
    building.refresh_from_db()
    return building.detailed_evaluation


def told(client, building):
    """The flag and its reason, as the export and the API give them."""
    exported = client.post(reverse("exports:list", args=["csv"])).getvalue().decode("utf-8-sig")
    [row] = csv.DictReader(io.StringIO(exported))
    api = client.get(reverse("api:building", args=[building.uid])).json()
    return (
        [row[f"result_{name}"] for name in ("detailed_evaluation", "failed_checks", "undecided_checks")],
        [api["risk"]["detailed_evaluation"], api["failed_checks"], api["undecided_checks"]],
    )


def test_a_failed_check_calls_for_an_evaluation_everywhere(client, sound):
    save(client, sound, "fail")
    assert flag(sound) is True
    assert told(client, sound) == (["yes", "landslide", ""], [True, ["landslide"], []])
    assert "Needs a detailed evaluation" in client.get(reverse("buildings:list")).text
    assert SENTENCE in client.get(sound.get_absolute_url()).text
    first_page, _, rest = report_html(find_record(sound), [], "en").partition("for-engineers")
    assert SENTENCE in first_page
    assert "raise from 300" in rest


def test_an_undecided_check_is_not_an_all_clear(client, sound):
    save(client, sound, "unknown")
    assert told(client, sound) == (["unknown", "", "landslide"], [None, [], ["landslide"]])
    assert "A check could not be decided" in client.get(sound.get_absolute_url()).text


def test_an_undecided_check_does_not_cancel_a_failure_but_a_pass_cancels_both(client, sound):
    for outcome in ("fail", "unknown"):
        save(client, sound, outcome)
    assert told(client, sound) == (["yes", "landslide", ""], [True, ["landslide"], []])
    save(client, sound, "pass")
    assert told(client, sound) == (["no", "", ""], [False, [], []])


def test_a_passed_check_does_not_clear_the_screenings_call(client, building):
    save(client, building, "pass")
    assert (building.checks.get().outcome, flag(building)) == ("pass", True)


def test_the_latest_counts_until_it_is_withdrawn_with_a_reason(client, sound):
    for outcome in ("fail", "pass", "pass"):
        save(client, sound, outcome)
    _failed, passed = sound.checks.all()
    assert flag(sound) is False
    withdraw = reverse("tools:withdraw", args=[passed.uid])
    assert client.post(withdraw, {"reason": " "}).context["error"]
    assert flag(sound) is False
    assert "Wrong &lt;b&gt;wall" in client.post(withdraw, {"reason": "Wrong <b>wall"}, follow=True).text
    assert flag(sound) is True
    with pytest.raises(TypeError):
        passed.save()


def test_figures_without_a_verdict_do_not_displace_a_failure(client, sound):
    url = reverse("tools:tool", args=["fault-zone"]) + f"?building={sound.uid}"
    fault = {"mechanism": "normal", "length_km": "30", "design_displacement_m": "1", ":do": "save"}
    client.post(url, fault | {"building.importance": "very_high", "building.in_zone": "yes"})
    client.post(url, fault)
    assert [each.outcome for each in sound.checks.all()] == ["fail", ""]
    assert flag(sound) is True


def test_the_flag_outlives_a_new_survey_and_an_overruling(client, sound, engineer):
    page = save(client, sound, "fail").url
    assert "The survey has changed" not in client.get(page).text
    add_revision(sound.survey, read_facts(SOUND | {"occupants": 12}))
    assert flag(sound) is True
    assert "The survey has changed" in client.get(page).text
    overrule(sound, engineer, "medium", "Seen")
    assert flag(sound) is True


def test_a_check_follows_a_merge_and_its_undoing(client, sound, organisation, admin):
    kept = make_building(organisation, SOUND | {"reference": "kept"})
    page = save(client, sound, "fail").url
    merge(kept, sound, admin)
    assert flag(kept) is True
    assert page in client.get(kept.get_absolute_url()).text
    sound.refresh_from_db()
    unmerge(sound, admin)
    assert (flag(kept), flag(sound)) == (False, True)


def test_imports_neither_clear_the_flag_nor_erase_the_check(client, load):  # noqa: F811
    first = load("reference,storeys\nA,1\n")
    building = Building.objects.get()
    save(client, building, "fail")
    second = load("reference,storeys\nA,2\n")
    assert (flag(building), building.storeys) == (True, 2)
    undo_import(second)
    undo_import(first)
    assert (flag(building), building.checks.count()) == (True, 1)


def test_a_form_starts_from_the_survey_and_marks_what_is_derived(client, building):
    url = reverse("tools:tool", args=["base-shear"]) + f"?building={building.uid}"
    page = client.get(url)
    typed = values_of(page)
    assert "storeys.2" in typed
    assert "storeys.3" not in typed
    marks = page.text.count('class="caveat mt-1"')
    assert client.post(url, typed).text.count('class="caveat mt-1"') == marks > 0
    assert client.post(url, typed | {"importance": ""}).text.count('class="caveat mt-1"') == marks - 1
    spectrum = client.get(reverse("tools:tool", args=["spectrum"]) + f"?building={building.uid}")
    assert values_of(spectrum)["district"] == "Mueang Chiang Rai"


def test_the_page_offers_the_checks_that_apply(client, building, organisation):
    steep = make_building(organisation, landslide=True)
    assert LANDSLIDE in client.get(steep.get_absolute_url()).text
    assert LANDSLIDE not in client.get(building.get_absolute_url()).text


def test_who_may_read_save_and_withdraw(client, client_of, sound, officer, outsider):
    page = save(client, sound, "fail").url
    check = SavedCheck.objects.get()
    national = make_user(outsider.organisation, Role.NATIONAL)
    others = [client_of(user) for user in (officer, outsider, national)]
    for url in (page, reverse("tools:check_sheet", args=[check.uid])):
        assert [each.get(url).status_code for each in others] == [200, 404, 404]
    assert [save(each, sound, "pass").status_code for each in others] == [403, 404, 403]
    withdraw = reverse("tools:withdraw", args=[check.uid])
    assert [each.post(withdraw, {"reason": "No"}).status_code for each in others] == [403, 404, 403]
    assert flag(sound) is True
    for seen in (
        others[2].get(sound.get_absolute_url()).text,
        report_html(find_record(sound), [], "en", reader=national),
    ):
        assert SENTENCE in seen
        assert "Saved by" not in seen


def test_a_bridge_gives_only_the_faults_figures_and_only_at_home(client, client_of, organisation, outsider):
    bridge = Bridge.objects.create(organisation=organisation, reference="B", latitude=19.912, longitude=99.8)
    layer = HazardLayer.objects.create(
        organisation=organisation, kind="faults", size=1, loaded_at=timezone.now()
    )
    trace = shapely.LineString([(99.7, 19.91), (99.9, 19.91)])
    extent = dict(zip(("west", "south", "east", "north"), trace.bounds, strict=True))
    layer.features.create(number=1, attributes={}, shape=trace.wkb, length_km=21, **extent)
    url = reverse("tools:tool", args=["fault-zone"]) + f"?bridge={bridge.uid}"
    page = client.get(url)
    assert [values_of(page)[key] for key in ("length_km", "building.distance_to_trace_m")] == ["21", ""]
    assert "nearest mapped trace" in page.text
    assert "The survey does not record" not in page.text
    assert client.post(url, {":do": "save"}).status_code == 403
    assert client_of(outsider).get(url).status_code == 404
    national = make_user(outsider.organisation, Role.NATIONAL)
    assert values_of(client_of(national).get(url))["length_km"] == ""
