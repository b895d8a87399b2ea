import random
import weakref

import pytest
from django.urls import reverse

from screening.buildings.models import Building
from screening.buildings.search import fold
from screening.buildings.stamps import BLOCK_SIZE
from screening.figures import store
from screening.figures.texts import containing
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
        Building.objects.filter(pk__in=draw.sample(keys, 5)).update(
            storeys=turn + 1, search_text=f"#{turn + 1}"
        )
        Building.objects.filter(pk__in=draw.sample(keys, 2)).delete()
        columns, texts = copy.current().columns, copy.current().texts
        expected = Building.objects.order_by("pk").values_list("pk", "storeys")
        assert columns["id"].tolist() == [key for key, _ in expected]
        assert (columns["storeys"] == turn + 1).tolist() == [storeys == turn + 1 for _, storeys in expected]
        assert (containing(texts, columns["id"], [f"#{turn + 1}"]) == (columns["storeys"] == turn + 1)).all()


def test_text_is_found_in_any_script_and_never_across_letters_or_rows(organisation, monkeypatch):
    monkeypatch.setattr(store, "ROWS_AT_ONCE", 70)
    draw, letters = random.Random(1), "กำํา้a0e9é?€ÿ\x86学ສ🏫%_"

    def text(longest):
        return "".join(draw.choices(letters, k=draw.randint(0, longest)))

    rows = add_rows(organisation, 300, name=lambda _: text(8))
    snapshot = store.Store().current()
    for _ in range(300):
        words = fold(f"{text(2)} {text(1)}").split()
        expected = [all(word in row.search_text for word in words) for row in rows]
        assert containing(snapshot.texts, snapshot.columns["id"], words).tolist() == expected, words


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
