import pytest

from codes.errors import Refused
from screening.buildings.models import Building, Revision
from screening.exchange.sample_province import SAMPLES
from tests.cast import make_building
from tests.screening.exchange.imports.pages import text
from tests.screening.exchange.imports.stored import counts, storeys
from tests.screening.exchange.imports.test_interruptions import while_staging
from tests.screening.exchange.imports.test_undoing import undone

pytestmark = pytest.mark.both_databases

LIST = "reference,district,building_type,storeys,phone\nA,5701,C3,20,053\n"


def form_page(client, reference="A"):
    return client.get(f"/imports/records/{Building.objects.get(reference=reference).survey.uid}/correct/")


def save(client, page, **changes):
    data = {field.name: field.value() for field in page.context["form"]}
    return client.post(page.request["PATH_INFO"], data | changes, follow=True)


def test_one_figure_is_corrected_as_a_new_revision(load, browser, officer):
    load(LIST)
    building, page = Building.objects.get(), form_page(browser)
    assert page.request["PATH_INFO"] in browser.get(building.get_absolute_url()).text
    save(browser, page, storeys="๒", soft_storey="Yes")
    first, second = Revision.objects.order_by("number")
    assert second.facts == first.facts | {"storeys": 2, "soft_storey": True}
    assert (second.extra_columns, second.author_name) == ({"phone": "053"}, str(officer))
    assert Building.objects.values_list("storeys", "source", "result__revision").get() == (
        2,
        "desk",
        second.pk,
    )
    assert text(browser.get(f"/review/history/{building.uid}/")).count("Desk record changed") == 1


def test_saving_without_a_change_stores_nothing(load, browser):
    load(SAMPLES.read_text())
    for reference in Building.objects.values_list("reference", flat=True):
        assert save(browser, form_page(browser, reference)).redirect_chain
    assert Revision.objects.count() == 7


def test_a_bad_value_or_a_stale_page_stores_nothing(load, browser, officer):
    load(LIST)
    page = form_page(browser)
    assert "Storeys: “many”" in text(save(browser, page, storeys="many"))
    assert save(browser, page, province="น่าน").context["form"].errors
    load(LIST.replace(",20,", ",5,"))
    assert "changed since you opened it" in save(browser, page, storeys="2").text
    assert storeys(officer) == {"A": 5}


def test_a_correction_outlives_the_same_mistake_and_an_undo(load, browser, officer):
    first = load(LIST)
    save(browser, form_page(browser), storeys="2")
    assert undone(first) == (0, 0, 1)
    assert counts(load(LIST)) == (0, 0, 1, 0)
    assert counts(load(LIST.replace("053", "054"))) == (0, 1, 0, 0)
    assert storeys(officer) == {"A": 2}
    load(LIST.replace(",20,", ",3,"))
    assert storeys(officer) == {"A": 3}


def test_a_report_of_damage_is_never_taken_for_an_old_mistake(load, browser):
    damaged = "reference,damage_state\nA,severe\n"
    load(damaged)
    save(browser, form_page(browser), damage_state="none")
    load(damaged)
    assert Building.objects.get().damage_state == "severe"


def test_a_correction_made_during_an_import_is_not_overwritten(load, browser, officer):
    load(LIST)
    page = form_page(browser)
    with pytest.raises(Refused, match="meanwhile"):
        load(LIST.replace("053", "054"), while_staging(lambda: save(browser, page, storeys="2")))
    assert storeys(officer) == {"A": 2}


def test_a_field_survey_is_not_corrected_here(browser, organisation):
    make_building(organisation, reference="A")
    assert form_page(browser).status_code == 404
