import pytest
from django.urls import reverse

from screening.buildings.models import SavedCheck
from tests.cast import make_building
from tests.screening.analysis.tools.forms import values_of
from tests.screening.buildings.tables.test_switching import SOUND


@pytest.fixture
def building(organisation):
    return make_building(organisation, SOUND)


@pytest.fixture
def calculated(client_of, engineer, building):
    client = client_of(engineer)

    def calculated(tool, **changes):
        address = reverse("tools:tool", args=[tool])

        def send(typed):
            return client.post(f"{address}?building={building.uid}", typed)

        return send, values_of(send(values_of(client.get(address + "?example")) | changes))

    return calculated


def test_an_input_changed_after_calculating_is_shown_before_it_is_saved(calculated):
    send, form = calculated("landslide", **{"wall.vertical_mm2_m": "300"})
    page = send(form | {"wall.vertical_mm2_m": "600", ":do": "save"})
    assert "Nothing was saved" in page.text and not SavedCheck.objects.exists()
    send(values_of(page) | {":do": "save"})
    assert SavedCheck.objects.get().outcome == "pass"


@pytest.mark.parametrize("tool", ["fault-zone", "base-shear", "spectrum", "record"])
def test_what_was_shown_is_saved_at_once(calculated, tool):
    send, form = calculated(tool)
    assert form[":shown"]
    send({key: text.replace("\n", "\r\n") for key, text in form.items()} | {":do": "save"})
    assert SavedCheck.objects.get().tool == tool


def test_a_site_found_to_be_outside_the_fault_zone_clears_its_failure(
    calculated, building, client_of, engineer
):
    hospital = {"building.importance": "very_high", "building.distance_to_trace_m": "2000"}
    for in_zone, flag in (("", None), ("yes", True), ("", True), ("no", False)):
        send, form = calculated("fault-zone", **hospital, **{"building.in_zone": in_zone})
        send(form | {":do": "save"})
        building.refresh_from_db()
        assert building.detailed_evaluation is flag
    assert "Does not apply</span>" in client_of(engineer).get(building.get_absolute_url()).text
