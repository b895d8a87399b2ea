from codes.errors import Refused
from codes.validation.report import MOST_BUILDINGS
from codes.validation.setting import Observation
from screening.accounts.access import Action
from screening.analysis.models import DamageComparison
from screening.analysis.validation import reading
from screening.analysis.validation.reading import Sample
from screening.buildings.jobs import BUILDINGS
from screening.core.jobs.kinds import Context, Kind, Outcome, declare


def compare(context: Context) -> Outcome:
    found = DamageComparison.objects.visible_to(context.user, Action.ANALYSE).filter(
        uid=context.params["comparison"]
    )
    if (comparison := found.first()) is None:
        raise Refused.field("comparison", reading.GONE())
    if not (report := comparison.report):
        stored = comparison.sample
        sample = Sample(
            [Observation(*each) for each in stored["observations"]], stored["left_out"], stored["notes"]
        )
        report = sample.report(context.progress)
        with context.writing():
            found.update(report=report, sample={})
    return Outcome(reading.COMPARED(rows=report["rows"]), comparison.get_absolute_url())


COMPARE = declare(
    Kind(
        name="validation",
        title=reading.TITLE,
        action=Action.ANALYSE,
        long_above=20,
        limit=MOST_BUILDINGS,
        unit=BUILDINGS,
        run=compare,
    )
)
