from codes.errors import Refused
from codes.validation.report import MOST_BUILDINGS
from codes.validation.setting import Observation
from screening.accounts.access import Action
from screening.jobs.context import Context
from screening.jobs.kinds import Kind, Outcome, declare
from screening.jobs.models import Queue
from screening.jobs.selection import BUILDINGS
from screening.validation import wording
from screening.validation.models import Comparison
from screening.validation.reading import Sample


def compare(context: Context) -> Outcome:
    found = Comparison.objects.visible_to(context.user, Action.ANALYSE).filter(
        uid=context.params["comparison"]
    )
    if (comparison := found.first()) is None:
        raise Refused.field("comparison", wording.GONE())
    if not (report := comparison.report):
        stored = comparison.sample
        sample = Sample(
            [Observation(*each) for each in stored["observations"]], stored["left_out"], stored["notes"]
        )
        report = sample.report(context.progress)
        with context.writing():
            found.update(report=report, sample={})
    return Outcome(wording.COMPARED(rows=report["rows"]), comparison.get_absolute_url())


COMPARE = declare(
    Kind(
        name="validation",
        title=wording.TITLE,
        action=Action.ANALYSE,
        queue=Queue.SHORT,
        long_above=20,
        limit=MOST_BUILDINGS,
        unit=BUILDINGS,
        run=compare,
    )
)
