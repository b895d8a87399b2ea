"""From terms and the stored surveys to a plan."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from codes.budget import solver, trials, works_of
from codes.budget.works import is_measured
from codes.errors import Refused
from codes.facts.damage import UNSAFE
from codes.facts.findings import findings_of
from codes.result import Figures
from codes.risk import HIGH_FROM, MEDIUM_FROM
from codes.wording import phrase
from screening.accounts.models import Organisation, User
from screening.buildings.costs import Offer, offers_for, quotations_of, rates_of
from screening.buildings.jobs import valid_filter
from screening.buildings.models import Building, Plan, PlannedWork, Quotation, Result
from screening.buildings.orders import BY_DEATHS
from screening.buildings.record import find_record
from screening.buildings.summary import CURVE_COLUMNS
from screening.buildings.tables.editions import edition_of
from screening.core.maps import MOST_POINTS
from screening.portfolio.plans.terms import Terms, basis_of, settled
from screening.portfolio.reports.area.scope import describe

BATCH, MOST_LISTED = 500, 500
UNDECIDED = (0.2, 0.8)  # a firmness between these could go either way

NO_BUILDINGS = phrase("plans.no_buildings", "No building matches the filter, so there is nothing to plan.")
NOT_SELECTED = phrase("plans.not_selected", "The filter holds no building with the reference {references}.")
IN_AND_OUT = phrase("plans.in_and_out", "{references} cannot be both put in and left out.")
SURVEY_FIRST = phrase("plans.survey_first", "The risk of {references} is unknown. Survey it first.")
CHANGED_MEANWHILE = phrase(
    "plans.changed_meanwhile", "A survey changed while the plan was made. Make it again."
)

Progress = Callable[[int, int], None]
Row = dict[str, Any]


class Draft(NamedTuple):
    plan: Plan
    works: list[PlannedWork]


class Priced(NamedTuple):
    """The numbers of an offer. Its facts would be too much to hold for every building of a large plan."""

    name: str
    cost_baht: int
    deaths_avoided_50y: float
    benefit: float
    is_quoted: bool


@dataclass(slots=True)
class Candidate:
    pk: int
    row: Row
    offers: list[Priced]
    is_forced: bool
    measured: bool | None


def check_terms(terms: Terms, user: User) -> QuerySet[Building]:
    """The buildings to plan for. Raises Refused."""
    buildings = valid_filter(terms.filter, user).buildings()
    if not buildings.exists():
        raise Refused.field("filter", NO_BUILDINGS())
    if both := sorted(set(terms.forced_in) & set(terms.forced_out)):
        raise Refused.field("forced_out", IN_AND_OUT(references=both))
    for name, references in (("forced_in", terms.forced_in), ("forced_out", terms.forced_out)):
        levels = dict(buildings.filter(reference__in=references).values_list("reference", "risk_level"))
        if missing := [each for each in references if each not in levels]:
            raise Refused.field(name, NOT_SELECTED(references=missing))
        if name == "forced_in" and (unknown := [each for each in levels if levels[each] == "unknown"]):
            raise Refused.field(name, SURVEY_FIRST(references=unknown))
    return buildings


def make_plan(terms: Terms, user: User, progress: Progress = lambda done, total: None) -> Draft:
    """Nothing is stored. Raises Refused."""
    return Planner(terms, user, progress).draft()


def save(draft: Draft, uid: UUID) -> Plan:
    with transaction.atomic():
        Organisation.objects.select_for_update(no_key=True).get(pk=draft.plan.organisation_id)
        if earlier := Plan.objects.filter(uid=uid).first():
            return earlier
        draft.plan.uid = uid
        draft.plan.save()
        PlannedWork.objects.bulk_create(draft.works, batch_size=BATCH)
    return draft.plan


class Planner:
    def __init__(self, terms: Terms, user: User, progress: Progress) -> None:
        self.terms, self.user, self.progress = terms, user, progress
        self.buildings = check_terms(terms, user)
        # Taken first, so that a survey which arrives meanwhile leaves the plan stale.
        self.basis = basis_of(terms, user)
        self.edition, self.rates = edition_of(user.organisation_id), rates_of(user.organisation_id)
        self.keys = list(self.buildings.order_by(*BY_DEATHS).values_list("pk", flat=True))
        self.settled = set(settled(self.buildings).values_list("building", flat=True))
        self.forced_in, self.forced_out = set(terms.forced_in), set(terms.forced_out)
        self.candidates: list[Candidate] = []
        self.decisions: list[Row] = []
        self.unsurveyed: list[tuple[Row, list[tuple[int, float]]]] = []  # with (cost, benefit) at its worst
        self.high: dict[int, Row] = {}
        self.counts: dict[str, float] = dict.fromkeys(("unknown", "settled", "deaths_50y"), 0)

    def draft(self) -> Draft:
        total, budget = len(self.keys), self.terms.budget_baht
        for done, (building, result, quotations) in enumerate(self._read(self.keys)):
            self.progress(done * 2 // 3, total)
            self._consider(building, result, quotations)
        problem = solver.problem_of(
            [[(offer.cost_baht, offer.benefit) for offer in each.offers] for each in self.candidates],
            [each.is_forced for each in self.candidates],
        )
        baseline = solver.worst_first(problem, budget)
        choice, bound = solver.solve(problem, budget, start=baseline)
        firmness = self._firmness(problem)
        filters = valid_filter(self.terms.filter, self.user)
        plan = Plan(
            organisation_id=self.user.organisation_id,
            name=self.terms.name or describe(filters)[0],
            terms=asdict(self.terms),
            basis=self.basis,
            author_name=str(self.user) if self.user.pk else "",
        )
        works = self._works(plan, choice, firmness)
        after = {work.building_id: work.issued for work in works}
        survey, measure = self._worth_a_survey(choice), self._worth_measuring(firmness)
        untouched = [row for pk, row in self.high.items() if pk not in after]
        prices = [offer.cost_baht for each in self.candidates for offer in each.offers if offer.benefit > 0]
        plan.totals = {
            **self._bought(choice),
            **self.counts,
            "benefit_bound": bound,
            "loss_avoided_baht_year": sum(row["loss_avoided_baht_year"] for row in after.values()),
            "worst_first": self._bought(baseline),
            "buildings": total,
            "high": len(self.high),
            "high_after": len(untouched) + sum(row["is_high_after"] for row in after.values()),
            "cheapest_baht": min(prices, default=None),
            "to_survey": len(survey),
            "to_measure": len(measure),
        }
        plan.details = {
            "decisions": self.decisions,
            "survey": survey[:MOST_LISTED],
            "measure": measure[:MOST_LISTED],
            "untouched": untouched[:MOST_POINTS],
            "curve": trials.benefit_curve(problem, budget, choice) if prices else [],
            "rates": self.rates,
            "edition": self.edition.name,
        }
        self.progress(total, total)
        return Draft(plan, works)

    def _read(self, keys: list[int]) -> Iterator[tuple[Building, Result, dict[str, Quotation]]]:
        rows = Building.objects.select_related("campus", "result__revision").defer("result__packed")
        for start in range(0, len(keys), BATCH):
            batch = keys[start : start + BATCH]
            found, quotations = rows.in_bulk(batch), quotations_of(batch)
            for building in (found[key] for key in batch if key in found):
                yield building, building.result or find_record(building).result, quotations[building.pk]

    def _consider(self, building: Building, result: Result, quotations: dict[str, Quotation]) -> None:
        row, is_forced = _row(building), building.reference in self.forced_in
        if building.risk_level == "unknown":
            self.counts["unknown"] += 1
            if building.reference not in self.forced_out:
                self.unsurveyed.append((row, self._at_worst(result)))
            return
        self.counts["deaths_50y"] += building.deaths_50y or 0
        if building.risk_level == "high":
            self.high[building.pk] = row
        if not is_forced:
            if building.leads:
                quoted = [{"title": each.title, "cost_baht": each.cost_baht} for each in quotations.values()]
                self.decisions.append(row | {"why": _why_it_leads(building), "quotations": quoted})
                return
            self.counts["settled"] += building.pk in self.settled
            is_left_out = building.pk in self.settled or building.reference in self.forced_out
            # The figures overstate a risk that an engineer has lowered.
            is_lowered = building.computed_level == "high" and building.risk_level == "medium"
            if is_left_out or is_lowered or building.risk_level == "low":
                return
        offers = offers_for(result, self.edition, self.rates, quotations)[1]
        if building.leads:  # the model does not see its fault, so only a quotation can name a lesser work
            offers = [each for each in offers if each.quotation] or offers[-1:]
        priced = [
            Priced(
                work.name,
                cost,
                work.deaths_avoided_50y,
                self.terms.benefit(work.deaths_avoided_50y, work.loss_avoided_baht_year),
                bool(quotation),
            )
            for work, cost, quotation in offers
        ]
        measured = is_measured(result.facts, result.given_curves)
        self.candidates.append(Candidate(building.pk, row, priced, is_forced, measured))

    def _at_worst(self, result: Result) -> list[tuple[int, float]]:
        found = findings_of(result.facts)
        worst = {
            key: True for key in ("soft_storey", "short_columns", "torsion") if getattr(found, key) is None
        }
        before, works = works_of(result.facts | worst, self.edition, result.given_curves)
        if (before["collapse_50y"] or 0) < MEDIUM_FROM:
            return []
        return [
            (
                each.estimate_baht(self.rates),
                self.terms.benefit(each.deaths_avoided_50y, each.loss_avoided_baht_year),
            )
            for each in works
        ]

    def _chosen(self, choice: solver.Choice) -> list[tuple[Candidate, Priced]]:
        pairs = zip(self.candidates, choice.tolist(), strict=True)
        return [(each, each.offers[column - 1]) for each, column in pairs if column]

    def _bought(self, choice: solver.Choice) -> Row:
        offers = [offer for _, offer in self._chosen(choice)]
        keys = ("cost_baht", "deaths_avoided_50y", "benefit")
        return {"works": len(offers), **{key: sum(getattr(each, key) for each in offers) for key in keys}}

    def _firmness(self, problem: solver.Problem) -> dict[int, float]:
        """By building, the share of varied plans that give it a work."""
        risks = [
            trials.RISK_SCATTER if each.measured else trials.UNMEASURED_RISK_SCATTER
            for each in self.candidates
        ]
        costs = np.full(problem.costs.shape, trials.ESTIMATE_SCATTER)
        for row, each in enumerate(self.candidates):
            for column, offer in enumerate(each.offers, 1):
                if offer.is_quoted:
                    costs[row, column] = trials.QUOTATION_SCATTER
        kept, total = np.zeros(len(risks)), len(self.keys)
        for done, choice in enumerate(
            trials.varied_choices(problem, self.terms.budget_baht, np.array(risks), costs)
        ):
            kept += choice > 0
            self.progress(total * (2 * trials.TRIALS + done) // (3 * trials.TRIALS), total)
        return {
            each.pk: count / trials.TRIALS for each, count in zip(self.candidates, kept.tolist(), strict=True)
        }

    def _works(self, plan: Plan, choice: solver.Choice, firmness: dict[int, float]) -> list[PlannedWork]:
        """Forced buildings first, then those that buy the most."""
        ordered = sorted(self._chosen(choice), key=lambda pair: (not pair[0].is_forced, -pair[1].benefit))
        chosen, works = {each.pk: (each, offer) for each, offer in ordered}, []
        for building, result, quotations in self._read(list(chosen)):
            candidate, priced = chosen[building.pk]
            before, offers = offers_for(result, self.edition, self.rates, quotations)
            offer = next((each for each in offers if each.work.name == priced.name), None)
            if offer is None:
                raise Refused.field("filter", CHANGED_MEANWHILE())
            issued = candidate.row | _outcome(building, before, offer)
            issued |= {
                "cost_baht": priced.cost_baht,
                "is_quoted": priced.is_quoted,
                "deaths_avoided_50y": priced.deaths_avoided_50y,
                "is_forced": candidate.is_forced,
                "firmness": firmness[building.pk],
            }
            works.append(
                PlannedWork(plan=plan, building=building, issued=issued, columns_after=_columns_after(offer))
            )
        return works

    def _worth_a_survey(self, choice: solver.Choice) -> list[Row]:
        """Those that at their worst would beat the poorest buy, or fit what is left. The best buy first."""
        chosen = self._chosen(choice)
        left = self.terms.budget_baht - sum(offer.cost_baht for _, offer in chosen)
        free = [offer for each, offer in chosen if not each.is_forced]
        money = left + sum(offer.cost_baht for offer in free)
        poorest = min((offer.benefit / offer.cost_baht for offer in free), default=0)
        rated = []
        for row, offers in self.unsurveyed:
            buys = [
                gain / cost for cost, gain in offers if cost <= (money if gain / cost > poorest else left)
            ]
            if best := max(buys, default=0):
                rated.append((best, row))
        return [row for _, row in sorted(rated, key=lambda pair: -pair[0])]

    def _worth_measuring(self, firmness: dict[int, float]) -> list[Row]:
        return [
            each.row | {"firmness": firmness[each.pk]}
            for each in self.candidates
            if each.measured is False and UNDECIDED[0] <= firmness[each.pk] <= UNDECIDED[1]
        ]


def _row(building: Building) -> Row:
    name, campus = str(building), building.campus
    return {
        "uid": str(building.uid),
        "reference": building.reference,
        "name": f"{campus}, {name}" if campus and campus.name not in name else name,
        **{
            key: getattr(building, key)
            for key in ("province", "district", "latitude", "longitude", "risk_level")
        },
    }


def _why_it_leads(building: Building) -> str:
    return (
        "damage"
        if building.damage_state in UNSAFE
        else "overruling"
        if building.overruled_level
        else "height"
    )


def _outcome(building: Building, before: Figures, offer: Offer) -> Row:
    """A building that leads is high for a reason that only rebuilding is known to end."""
    work, is_new = offer.work, offer.work.name == "rebuild"
    is_seen, worst = not building.leads, (work.after["collapse_50y_range"] or [1, 1])[1]
    return {
        "work": work.name,
        "title": work.title,
        "steps": work.steps,
        "collapse_50y": before["collapse_50y"] if is_seen else None,
        "collapse_50y_after": work.after["collapse_50y"] if is_seen or is_new else None,
        "loss_avoided_baht_year": work.loss_avoided_baht_year,
        "is_high_after": building.risk_level == "high" and (worst >= HIGH_FROM or not (is_seen or is_new)),
    }


def _columns_after(offer: Offer) -> Row:
    work = offer.work
    curves = [value for curve in work.after["curves"] for value in (curve["period_s"], curve["median_g"])]
    return {
        **dict(zip(CURVE_COLUMNS, curves, strict=True)),
        "collapse_share": work.after["collapse_share"],
        "building_type": work.facts.get("building_type", ""),
        **({} if work.name == "mend" else {"damage_state": ""}),
    }
