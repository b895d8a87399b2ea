"""One building's works, and its quotations."""

from screening.accounts.models import Role
from screening.buildings.curation import merging
from screening.buildings.curation.overruling import overrule
from tests.cast import make_building, make_user
from tests.codes.test_observed_damage import TIMBER_HOUSE


def address(building):
    return f"/whatif/{building.uid}/"


def costs(client, building):
    return {each.work.name: each.cost_baht for each in client.get(address(building)).context["offers"]}


def quote(client, building, **sent):
    return client.post(f"{address(building)}quotation/", sent)


def test_rates_and_quotations_set_the_costs_for_the_office_alone(
    organisation, manager, surveyor, outsider, client_of
):
    building, office = make_building(organisation, replacement_baht=10_000_000), client_of(manager)
    built_in = {"mend": 800_000, "strengthen": 2_800_000, "rebuild": 11_000_000}
    assert address(building) in office.get(building.get_absolute_url()).text
    assert costs(office, building) == built_in

    office.post("/plans/costs/", {"mend": 5, "strengthen": 30, "rebuild": 100})
    for price in ("9,999,999", "1,234,567"):
        quote(office, building, work="strengthen", cost_baht=price, source="Hill Builders")
    assert costs(office, building) == {"mend": 500_000, "strengthen": 1_234_567, "rebuild": 10_000_000}
    assert "Hill Builders" in office.get(address(building)).text
    for reader in (surveyor, make_user(outsider.organisation, Role.NATIONAL)):
        assert costs(client_of(reader), building) == built_in
        assert "Hill Builders" not in client_of(reader).get(address(building)).text

    assert list(quote(office, building, work="mend", cost_baht="2").context["form"].errors) == ["cost_baht"]
    quote(office, building, remove="strengthen")
    assert costs(office, building)["strengthen"] == 3_500_000


def test_a_quotation_follows_a_merge(organisation, officer, client_of):
    kept, duplicate, office = make_building(organisation), make_building(organisation), client_of(officer)
    quote(office, duplicate, work="mend", cost_baht=77_000)
    merging.merge(kept, duplicate, officer, "The same building")
    assert costs(office, kept)["mend"] == 77_000


def test_no_benefit_is_shown_where_the_figures_do_not_see_the_fault(organisation, engineer, client_of):
    plain, overruled = make_building(organisation), make_building(organisation, TIMBER_HOUSE, pounding=True)
    overrule(overruled, engineer, "high", "The columns are rotten below ground")
    wrecked, unknown = (
        make_building(organisation, damage_state="severe"),
        make_building(organisation, storeys=None),
    )
    pages = [client_of(engineer).get(address(each)).text for each in (plain, overruled, wrecked, unknown)]
    assert ["Deaths avoided" in page for page in pages] == [True, False, False, False]
    assert ["An engineer must decide" in page for page in pages] == [False, True, True, False]
    assert "Survey it first" in pages[3]
