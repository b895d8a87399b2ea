"""From a budget to a saved, compared, printed and accepted plan."""

import io
import json
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook
from pypdf import PdfReader

from codes.facts import read_facts
from screening.buildings.curation.overruling import overrule
from screening.buildings.models import FollowUp, Plan, Stage
from screening.buildings.summary import CURVE_COLUMNS
from screening.core.models import Job
from screening.portfolio.plans import jobs
from tests.cast import SCHOOL, add_revision, make_building
from tests.codes.test_observed_damage import TIMBER_HOUSE
from tests.geodata import finish_jobs

TERMS = {"aim": "lives", "value_of_life_baht": 20, "discount_percent": 3}


@pytest.fixture
def schools(organisation):
    """A is the worst, but dear. B and C together buy more."""
    return {
        reference: make_building(organisation, reference=reference, occupants=people, replacement_baht=baht)
        for reference, people, baht in (("A", 400, 25e6), ("B", 300, 5e6), ("C", 300, 5e6))
    }


@pytest.fixture
def office(manager, client_of):
    return client_of(manager)


def ask(client, millions, query="", **terms):
    return client.post(f"/plans/?{query}", TERMS | {"budget_baht": millions} | terms, follow=True)


def chosen(page):
    return {row["reference"]: row["work"] for row in page.context["page"]}


def test_it_buys_more_than_worst_first_within_the_budget(schools, office):
    page = ask(office, 2)
    totals = page.context["totals"]
    assert chosen(page).keys() == {"B", "C"}
    assert totals["cost_baht"] <= 2_000_000
    assert totals["worst_first"]["works"] == 1
    assert totals["deaths_avoided_50y"] > totals["worst_first"]["deaths_avoided_50y"] > 0
    budgets, best, worst_first = zip(*page.context["details"]["curve"], strict=True)
    assert list(best) == sorted(best)
    assert all(ours >= theirs for ours, theirs in zip(best, worst_first, strict=True))
    assert best[budgets.index(2_000_000)] == pytest.approx(totals["deaths_avoided_50y"])
    assert ask(office, 2).context["plan"] == Plan.objects.get()


def test_a_close_choice_is_less_firm_than_a_clear_one(schools, office):
    assert [row["firmness"] for row in ask(office, 500).context["page"]] == [1, 1, 1]
    close = ask(office, 0.6)
    assert 0.25 < close.context["page"][0]["firmness"] < 0.7
    assert {row["reference"] for row in close.context["details"]["measure"]} == {"B", "C"}


def test_the_aim_can_count_losses(organisation, office):
    make_building(organisation, reference="full", occupants=50, replacement_baht=5e6)
    store = make_building(organisation, reference="dear", occupants=1, replacement_baht=5e8)
    office.post(f"/whatif/{store.uid}/quotation/", {"work": "mend", "cost_baht": 400_000})
    assert list(chosen(ask(office, 0.4))) == ["full"]
    page = ask(office, 0.4, aim="lives_and_losses", discount_percent=0)
    assert list(chosen(page)) == ["dear"]
    totals = page.context["totals"]
    assert totals["benefit"] == pytest.approx(
        totals["deaths_avoided_50y"] * 20e6 + 50 * totals["loss_avoided_baht_year"]
    )


def test_forcing_and_its_refusals(schools, organisation, office):
    make_building(organisation, reference="U", storeys=None)
    assert chosen(ask(office, 2, forced_in="A")) == {"A": "mend"}
    assert list(chosen(ask(office, 1.5, forced_out="B"))) == ["C"]
    for terms, field, words in (
        ({"forced_in": "A\nB"}, "budget_baht", "need 2,400,000 baht"),
        ({"forced_in": "Z"}, "forced_in", "reference Z"),
        ({"forced_in": "U"}, "forced_in", "Survey it first"),
        ({"forced_in": "B", "forced_out": "B"}, "forced_out", "both"),
    ):
        assert words in ask(office, 2, **terms).context["form"].errors[field][0]


def test_nothing_to_buy_gets_a_clear_answer(schools, organisation, office):
    make_building(organisation, reference="U", storeys=None)
    assert "The cheapest costs 400,000 baht" in ask(office, 0).text
    assert "nothing to plan" in ask(office, 5, "province=10").text
    page = ask(office, 5, "risk=unknown")
    assert "No building here has a work to plan" in page.text
    assert office.get(f"/plans/{page.context['plan'].uid}.pdf").status_code == 200


def test_an_unsurveyed_building_is_named_only_if_it_could_change_the_plan(schools, organisation, office):
    unknown = {"soft_storey": None, "short_columns": None, "replacement_baht": 5e6, "storeys": None}
    make_building(organisation, reference="full", occupants=900, **unknown)
    make_building(organisation, reference="empty", occupants=1, **unknown)
    page = ask(office, 0.8)
    assert [row["reference"] for row in page.context["details"]["survey"]] == ["full"]
    assert page.context["totals"]["unknown"] == 2


def test_what_the_figures_do_not_show_is_listed_for_a_decision(schools, organisation, engineer, office):
    wrecked = make_building(organisation, reference="W", damage_state="severe", replacement_baht=1e6)
    make_building(organisation, reference="T", storeys=40, soft_storey=True)
    mild = make_building(organisation, TIMBER_HOUSE, reference="M", pounding=True)
    overrule(mild, engineer, "high", "The columns are rotten below ground")
    page = ask(office, 500, forced_out="T")
    reasons = {row["reference"]: row["why"] for row in page.context["details"]["decisions"]}
    assert reasons == {"W": "damage", "T": "height", "M": "overruling"}
    assert chosen(page).keys() == {"A", "B", "C"}
    assert page.context["totals"]["high_after"] == 3

    assert chosen(ask(office, 1.1, forced_in="W")) == {"W": "rebuild"}
    office.post(f"/whatif/{wrecked.uid}/quotation/", {"work": "strengthen", "cost_baht": 300_000})
    (row,) = ask(office, 0.3, forced_in="W").context["page"]
    assert (row["work"], row["deaths_avoided_50y"], row["is_high_after"]) == ("strengthen", 0, True)


@pytest.mark.parametrize("change", ["survey", "new", "overruling", "rates", "quotation"])
def test_a_plan_stays_as_issued_and_goes_stale(change, schools, organisation, engineer, office):
    first = ask(office, 2, "use=school")
    url = first.context["plan"].get_absolute_url()
    make_building(organisation, use="office")
    assert not office.get(url).context["is_stale"]
    {
        "survey": lambda: add_revision(schools["B"].survey, read_facts(SCHOOL | {"occupants": 3})),
        "new": lambda: make_building(organisation),
        "overruling": lambda: overrule(schools["B"], engineer, "low", "Evaluated"),
        "rates": lambda: office.post("/plans/costs/", {"mend": 5, "strengthen": 30, "rebuild": 100}),
        "quotation": lambda: office.post(
            f"/whatif/{schools['B'].uid}/quotation/", {"work": "mend", "cost_baht": 9000}
        ),
    }[change]()
    later = office.post(f"{url}accept/", {"owner": "Works", "date": "2030-01-01"}, follow=True)
    assert later.context["is_stale"]
    assert list(later.context["page"]) == list(first.context["page"])
    assert not FollowUp.objects.exists()
    assert not ask(office, 2, "use=school").context["is_stale"]


def test_accepting_starts_each_follow_up_once_and_keeps_an_open_one(schools, organisation, office):
    make_building(organisation, reference="W", damage_state="severe")
    step = {"stage": "budget", "owner": "Director", "date": "2029-05-05"}
    office.post(f"/dashboard/follow-up/{schools['B'].uid}/", step)
    url = ask(office, 2).context["plan"].get_absolute_url()
    for _ in range(2):
        page = office.post(f"{url}accept/", {"owner": "Works", "date": "2573-01-01"}, follow=True)
    steps = FollowUp.objects.filter(current=True).values_list("building__reference", "stage", "owner", "date")
    assert sorted(steps) == [
        ("B", Stage.BUDGET, "Director", date(2029, 5, 5)),
        ("C", Stage.EVALUATION, "Works", date(2030, 1, 1)),
        ("W", Stage.EVALUATION, "Works", date(2030, 1, 1)),
    ]
    assert FollowUp.objects.count() == 4
    assert not page.context["is_stale"]
    assert "An accepted plan is kept" in office.post(f"{url}delete/", follow=True).text


def test_a_building_being_retrofitted_is_not_bought_again(schools, office):
    office.post(
        f"/dashboard/follow-up/{schools['B'].uid}/", {"stage": "retrofit", "owner": "W", "date": "2029-05-05"}
    )
    assert chosen(ask(office, 500)).keys() == {"A", "C"}


def test_a_risk_that_an_engineer_lowered_is_bought_only_if_forced(schools, engineer, office):
    overrule(schools["B"], engineer, "medium", "The columns are stouter than they look")
    assert chosen(ask(office, 500)).keys() == {"A", "C"}
    assert "B" in chosen(ask(office, 500, forced_in="B"))


def test_two_plans_are_compared_by_building(schools, office):
    first, second = (ask(office, 0.8).context["plan"], ask(office, 2.8, forced_in="A").context["plan"])
    page = office.get(f"/plans/{first.uid}/compare/{second.uid}/").context
    assert ([row["reference"] for row, _ in page["page"]], page["shared"]) == (["A"], 2)


def test_a_scenario_can_read_the_curves_after_the_works(schools, office):
    after = ask(office, 500).context["plan"].after_works()[schools["A"].pk]
    assert after.keys() == {*CURVE_COLUMNS, "collapse_share", "building_type", "damage_state"}
    assert after["collapse_share"] < schools["A"].collapse_share


def test_a_large_plan_is_a_job_with_the_same_answer(schools, manager, office, program_of, monkeypatch):
    at_once = ask(office, 2).context["totals"]
    monkeypatch.setattr(jobs, "MOST_AT_ONCE", 2)
    api = program_of(manager, may_write=True)
    reply = api.post(
        "/api/v1/plans/", {"budget_baht": 2_000_000, "name": "Large"}, content_type="application/json"
    )
    assert (reply.status_code, api.get(reply.json()["url"]).status_code) == (202, 404)
    finish_jobs()
    assert (Job.objects.get().done, Job.objects.get().total) == (3, 3)
    assert (
        api.get(reply.json()["url"]).json()["result"]["deaths_avoided_50y"] == at_once["deaths_avoided_50y"]
    )


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        ({"budget_baht": -1}, "budget_baht"),
        ({"filter": "provnce=57"}, "filter"),
        ({"forced": ["A"]}, "forced"),
    ],
)
def test_the_api_refuses_by_field(sent, field, schools, manager, program_of):
    api = program_of(manager, may_write=True)
    reply = api.post("/api/v1/plans/", {"budget_baht": 1} | sent, content_type="application/json")
    assert list(reply.json()["errors"]) == [field]


def test_making_a_plan_takes_no_parameter_of_the_list(schools, manager, program_of):
    api = program_of(manager, may_write=True)
    reply = api.post("/api/v1/plans/?page_size=1", {"budget_baht": 1}, content_type="application/json")
    assert list(reply.json()["errors"]) == ["page_size"]


def test_the_command_writes_each_kind_of_file(schools, organisation, tmp_path):
    for number in range(26):
        long = {"name": f"{number} " + "อาคารเรียนยาว" * 14, "replacement_baht": 1e6}
        make_building(organisation, **long, damage_state="severe" if number < 6 else None)
    make_building(organisation, storeys=None)

    def written(name, *options):
        call_command("plan", "--budget", "9000000", tmp_path / name, *options)
        return (tmp_path / name).read_bytes()

    plan = json.loads(written("plan.json", "--in", "A", "--filter", "province=57"))
    assert plan["cost_baht"] == sum(row["cost_baht"] for row in plan["chosen"]) <= 9_000_000
    assert plan["deaths_avoided_50y"] >= plan["worst_first"]["deaths_avoided_50y"]
    header, *rows = load_workbook(io.BytesIO(written("plan.xlsx"))).worksheets[0].values
    assert [row[header.index("status")] for row in rows].count("decide") == 6
    assert len(PdfReader(io.BytesIO(written("plan.pdf", "--name", "แผนยาว" * 33))).pages) == 2
    assert not Plan.objects.exists()
    written("plan.json", "--save")
    assert Plan.objects.get().works.count() > 18
    with pytest.raises(CommandError, match="nothing to plan"):
        written("plan.json", "--filter", "province=10")
