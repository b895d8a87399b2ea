import io
import uuid
from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse

from codes.errors import Refused
from screening.buildings.assigning import assign
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.removals import delete, restore
from screening.buildings.models import FORM_VERSION, Assignment, Building, Photo, Survey
from screening.buildings.surveys.photos import add_photo
from screening.buildings.surveys.submission import Submission, submit
from screening.exchange.imports.importing import run_import
from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import
from tests.cast import SCHOOL, jpeg, make_building, make_campus_record
from tests.screening.exchange.imports.stored import counts, storeys

pytestmark = pytest.mark.both_databases


def queued(building_uid, **facts):
    ids = {"uid": uuid.uuid4(), "revision": uuid.uuid4(), "base_revision": None, "building": building_uid}
    said = {"facts": SCHOOL | facts, "members": {}, "position": {}}
    return Submission(**ids, **said, form_version=FORM_VERSION, surveyed_on=date(2025, 4, 1))


def corrected(sent, building_uid, **facts):
    ids = {"revision": uuid.uuid4(), "base_revision": sent.revision, "building": building_uid}
    return replace(sent, **ids, facts=sent.facts | facts)


def assigned():
    return sorted(Assignment.objects.open().values_list("building__reference", flat=True))


def merge_url(kept, duplicate):
    return f"{reverse('curation:merge')}?keep={kept.uid}&merge={duplicate.uid}"


@pytest.fixture
def pair(organisation, surveyor):
    return [
        make_building(organisation, surveyor=surveyor, reference=reference, storeys=count)
        for reference, count in (("A", 2), ("B", 3))
    ]


@pytest.fixture
def load(organisation, tmp_path):
    def loaded(text):
        (path := tmp_path / "list.csv").write_text(text)
        import_ = Import.objects.create(organisation=organisation, name=path.name)
        run_import(import_, path)
        return import_

    return loaded


def test_a_merge_keeps_everything_and_is_undone(pair, officer, surveyor, outsider, client_of):
    (a, b), client = pair, client_of(officer)
    photo = add_photo(b.survey, io.BytesIO(jpeg()))
    assign(b, surveyor, officer)
    assert str(b.uid) in client.get(f"{reverse('curation:merge')}?keep={a.uid}").text
    assert str(photo.uid) in client.get(merge_url(a, b)).text

    assert client.post(merge_url(a, b)).url == a.get_absolute_url()
    assert client.post(merge_url(b, a)).url == a.get_absolute_url()  # a stale tab makes no loop
    assert (storeys(officer), a.surveys.count(), assigned()) == ({"A": 2}, 2, ["A"])
    assert Photo.objects.get().survey.building == a
    for route in ("buildings:detail", "api:building"):
        assert client.get(reverse(route, args=[b.uid])).url == reverse(route, args=[a.uid])
        assert client_of(outsider).get(reverse(route, args=[b.uid])).status_code == 404

    client.post(reverse("curation:unmerge", args=[b.uid]))
    assert (storeys(officer), assigned()) == ({"A": 2, "B": 3}, ["B"])
    assert Photo.objects.get().survey.building == b
    assert [change.kind for change in a.history.all()] == ["merged", "unmerged"]


def test_a_phone_may_name_either_building_through_a_chain_of_merges(pair, organisation, officer, surveyor):
    a, b = pair
    c = make_building(organisation, reference="C", storeys=1)
    merge(a, b, officer)
    merge(c, a, officer)
    sent = queued(b.uid, reference="B", storeys=5)
    submit(surveyor, sent)
    assert storeys(officer) == {"C": 5}
    with pytest.raises(Refused) as refusal:
        submit(surveyor, queued(uuid.uuid4(), reference="B"))
    assert "merged into C" in refusal.value.by_field("en")["reference"][0]

    unmerge(b, officer)
    assert storeys(officer) == {"C": 1, "B": 5}
    submit(surveyor, corrected(sent, c.uid, reference="C", storeys=6))
    unmerge(a, officer)
    assert storeys(officer) == {"C": 1, "B": 6, "A": 2}


def test_deleting_needs_a_reason_and_a_new_survey_brings_the_building_back(
    pair, officer, surveyor, client_of
):
    (a, _), client = pair, client_of(officer)
    submit(surveyor, earlier := queued(a.uid))
    assign(a, surveyor, officer)
    url = reverse("curation:delete", args=[a.uid])
    assert client.post(url, {"reason": " "}).status_code == 400
    assert "A test entry" in client.post(url, {"reason": "A test entry"}, follow=True).text
    assert "A test entry" in client.get(a.get_absolute_url()).text
    submit(surveyor, earlier)  # sent again: nothing new
    assert (storeys(officer), assigned(), Survey.objects.visible_to(officer).count()) == ({"B": 3}, [], 1)

    client.post(reverse("curation:restore", args=[a.uid]))
    assert (storeys(officer), assigned()) == ({"A": 2, "B": 3}, ["A"])

    delete(a, officer, "Again")
    submit(surveyor, queued(a.uid, storeys=4))
    assert (storeys(officer), assigned()) == ({"A": 4, "B": 3}, [])
    assert a.history.last().kind == "restored_by_survey"


@pytest.mark.parametrize("header", ["reference", "note"])
def test_a_later_import_neither_revives_nor_hides_a_row(header, load, officer):
    def listed(*counts):
        rows = (f"{name},Block {name},57,{count}" for name, count in zip("ABC", counts, strict=True))
        return "\n".join([f"{header},name,province,storeys", *rows])

    def shown():
        return sorted(storeys(officer).values())

    first = load(listed(1, 2, 3))
    a, b, c = Building.objects.order_by("name")
    merge(a, b, officer)
    delete(c, officer, "Demolished")
    assert (counts(load(listed(1, 2, 3))), shown()) == ((0, 0, 2, 1), [1])

    changed = load(listed(4, 5, 6))
    assert (counts(changed), shown()) == ((0, 1, 0, 2), [4])
    rejected = changed.rejected.read().decode()
    assert a.reference in rejected and c.reference in rejected

    restore(c, officer)
    undo_import(changed)
    undo_import(first)
    unmerge(b, officer)
    assert shown() == [1, 2, 3]  # someone has worked on each


def test_only_the_organisations_officers_curate(pair, organisation, officer, engineer, outsider, client_of):
    a, b = pair
    theirs, campus = make_building(outsider.organisation), make_campus_record(organisation, "School")
    urls = [reverse(f"curation:{name}", args=[a.uid]) for name in ("delete", "restore", "unmerge")]
    for user, status in ((engineer, 403), (outsider, 404)):
        client = client_of(user)
        assert {client.post(url, {"reason": "x"}).status_code for url in [*urls, merge_url(a, b)]} == {status}
    client = client_of(officer)
    assert client.post(merge_url(a, theirs)).status_code == 404
    client.post(merge_url(a, a))
    client.post(merge_url(a, campus))
    assert Building.objects.shown().count() == 4
    delete(a, officer, "Private reason")
    for url in (reverse("curation:removed"), a.get_absolute_url()):
        assert "Private reason" not in client_of(outsider).get(url).text
