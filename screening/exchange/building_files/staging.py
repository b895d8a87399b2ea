"""Score records and store them out of sight, a batch at a time."""

import time
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, closing
from functools import partial
from itertools import chain

from screening.buildings.models import Building, Campus, ImportBatch, Result, Revision, Survey
from screening.buildings.surveys.recording import reserve_keys
from screening.buildings.tables.editions import edition_of
from screening.exchange.building_files import scoring
from screening.exchange.building_files.bulk import Columns, insert, larger_cache
from screening.exchange.building_files.processes import in_order, seldom_collecting, usable_processes
from screening.exchange.building_files.records import Target, Write
from screening.exchange.building_files.scoring import CampusKey, Scored
from screening.exchange.imports.plan import BATCH, batches
from screening.exchange.models import ImportChange

# SQLite keeps no queue of writers: a waiting one looks again every 0.1 s.
SECONDS_FOR_OTHERS = 0.11


class Stage:
    """New buildings and campuses join the batch. An update is built as a stand-in, which is never shown."""

    def __init__(self, organisation_id: int, writing: Callable[[], AbstractContextManager[None]]) -> None:
        self.organisation_id, self.writing = organisation_id, writing
        self.edition = edition_of(organisation_id)
        with writing():
            self.import_batch = ImportBatch.objects.create(organisation_id=organisation_id)
            self.stand_ins = ImportBatch.objects.create(organisation_id=organisation_id)

    def note_unchanged(self, targets: Iterable[Target]) -> None:
        """So that undoing an earlier import leaves the records that this one repeats."""
        for batch in batches(targets):
            with self.writing():
                insert(ImportChange, [self._change(target) for target in batch])

    def add(
        self, writes: Iterable[Write | bytes], count: int, author_name: str, progress: Callable[[float], None]
    ) -> None:
        """Scoring comes between transactions, which leaves the database to others most of the time."""
        processes, done = usable_processes() if count >= scoring.WORTH_PROCESSES else 1, 0
        score = partial(scoring.score_all, self.edition)
        # The processes have a whole batch to go on with while another is stored.
        ahead = BATCH // scoring.ROWS_A_TASK + processes
        scored_tasks = in_order(score, batches(writes, scoring.ROWS_A_TASK), processes, ahead)
        with closing(scored_tasks), larger_cache(), seldom_collecting():
            rested_at = 0.0
            for scored in batches(chain.from_iterable(scored_tasks)):
                time.sleep(max(0, rested_at - time.monotonic()))
                with self.writing():
                    self._insert(scored, author_name)
                rested_at = time.monotonic() + (SECONDS_FOR_OTHERS if processes > 1 else 0)
                done += len(scored)
                progress(done / count)

    def _insert(self, scored: list[Scored], author_name: str) -> None:
        campuses = self._campuses({each.campus for each in scored if each.campus})
        keys = [reserve_keys(model, len(scored)) for model in (Building, Survey, Revision, Result)]
        surveys, changes = [], []
        for each, building, survey, revision, result in zip(scored, *keys, strict=True):
            campus = each.campus and campuses[each.campus]
            each.building.update(id=building, survey_id=survey, result_id=result, campus_id=campus)
            import_batch = self.stand_ins if each.target else self.import_batch
            each.building.update(organisation_id=self.organisation_id, import_batch_id=import_batch.pk)
            each.revision.update(id=revision, survey_id=survey, author_name=author_name)
            each.result.update(id=result, revision_id=revision)
            owners = {"organisation_id": self.organisation_id, "building_id": building}
            surveys.append({"id": survey, "uid": each.building["uid"], **owners, **each.survey})
            if each.target:
                changes.append(self._change(each.target) | {"stand_in": building, "revision_id": revision})
        insert(Building, [each.building for each in scored])
        insert(Survey, surveys)
        insert(Revision, [each.revision for each in scored])
        insert(Result, [each.result for each in scored])
        insert(ImportChange, changes)

    def _change(self, target: Target) -> Columns:
        return {
            "import_batch_id": self.import_batch.pk,
            "building_id": target.building,
            "survey_id": target.survey,
            "earlier_id": target.revision,
            "earlier_reference": target.earlier_reference,
            "reference": target.reference,
            "visit": target.visit,
        }

    def _campuses(self, wanted: set[CampusKey]) -> dict[CampusKey, int]:
        def stored() -> dict[CampusKey, int]:
            names = {name for name, _, _ in wanted}
            found = Campus.objects.filter(organisation=self.organisation_id, name__in=names)
            return {row[1:]: row[0] for row in found.values_list("pk", "name", "province", "district")}

        known = stored()
        new = [
            Campus(
                organisation_id=self.organisation_id,
                import_batch=self.import_batch,
                name=name,
                province=province,
                district=district,
            )
            for name, province, district in wanted - known.keys()
        ]
        if not new:
            return known
        Campus.objects.bulk_create(new, ignore_conflicts=True)  # a phone may have just made one
        return stored()
