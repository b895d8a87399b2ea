from collections import Counter

import pytest
from django.core.management import call_command

from screening.bridges.models import Bridge
from screening.buildings.models import Building, Campus, FollowUp
from tests import device
from tests.cast import make_building
from tests.inspecting import inspect, make_response

pytestmark = pytest.mark.both_databases


def test_a_believable_province_comes_once_and_goes_in_one_step(admin, outsider, surveyor, client_of):
    client, own = client_of(admin), make_building(admin.organisation, reference="School01")
    for _ in range(2):
        client.post("/samples/")
    samples = Building.objects.exclude(pk=own.pk)
    assert 250 < samples.count() < 500 and len({each.district for each in samples}) == 18
    assert all(each.name.startswith(("Sample", "ตัวอย่าง")) for each in samples)
    assert (
        min(
            Counter(samples.values_list("risk_level", flat=True))[each]
            for each in ("high", "medium", "low", "unknown")
        )
        > 10
    )
    assert set(samples.values_list("state", flat=True)) == {"approved", "submitted", "returned", "recorded"}
    assert FollowUp.objects.exists() and Bridge.objects.filter(invented=True, province="57").count() == 36
    call_command("rebuild_summaries", "--check")

    visited = samples.filter(campus=None).last()
    device.send(client_of(surveyor), device.new_survey() | {"building": str(visited.uid)})
    inspected = samples.filter(campus=None).first()
    inspect(admin, make_response(admin.organisation), inspected, "red")
    client_of(outsider).post("/samples/", {"remove": ""})
    assert samples.count() > 250
    assert "but for 2 that" in client.post("/samples/", {"remove": ""}, follow=True).text
    assert set(Building.objects.all()) == {own, visited, inspected}
    assert not (Bridge.objects.exists() or Campus.objects.exists())
    call_command("rebuild_summaries", "--check")
