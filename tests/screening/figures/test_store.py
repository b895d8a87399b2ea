import random
import weakref

import pytest
from django.urls import reverse

from screening.buildings.models import Building
from screening.buildings.stamps import BLOCK_SIZE
from screening.figures import store
from tests.rows import add_rows


@pytest.mark.both_databases
@pytest.mark.parametrize("most_spans", [1, 3, store.MOST_SPANS])
def test_scattered_changes_are_spliced_in(organisation, monkeypatch, most_spans):
    monkeypatch.setattr(store, "MOST_SPANS", most_spans)
    draw, copy = random.Random(most_spans), store.Store()
    edges = [block * BLOCK_SIZE + offset for block in range(1, 30) for offset in (0, BLOCK_SIZE - 1)]
    draw.shuffle(edges)
    for turn in range(6):
        add_rows(organisation, 8, id=lambda _: edges.pop())
        keys = list(Building.objects.values_list("pk", flat=True))
        Building.objects.filter(pk__in=draw.sample(keys, 5)).update(storeys=turn + 1)
        Building.objects.filter(pk__in=draw.sample(keys, 2)).delete()
        columns = copy.current().columns
        expected = Building.objects.order_by("pk").values_list("pk", "storeys")
        assert columns["id"].tolist() == [key for key, _ in expected]
        assert (columns["storeys"] == turn + 1).tolist() == [storeys == turn + 1 for _, storeys in expected]


def test_changes_to_more_blocks_than_one_query_can_name(organisation):
    add_rows(organisation, 1200, id=lambda number: 1 + 2 * number * BLOCK_SIZE)
    assert len(store.Store().current().columns["id"]) == 1200


def test_a_finished_request_keeps_no_old_columns(building, officer, client_of):
    page = client_of(officer).get(reverse("buildings:list"))
    old = weakref.ref(store.STORE.current().columns["id"])
    building.save()
    store.STORE.current()
    assert old() is None
    assert page.context["filters"].figures().totals().buildings == 1
