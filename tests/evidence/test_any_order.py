"""Whatever people do, in whatever order: one verdict, never falsely safe, and nobody's work lost.

QUAKESCREEN_TEST_STORIES sets how many random stories are played, and QUAKESCREEN_TEST_SEED which.
"""

import csv
import io
import os
import tempfile
from collections import Counter
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import transaction
from django.urls import reverse
from hypothesis import HealthCheck, Phase, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from codes.errors import Refused
from screening.analysis.tools import saving
from screening.buildings.assigning import assign
from screening.buildings.curation import merging, overruling, removals
from screening.buildings.models import Assignment, Building, SavedCheck, Survey, TableUpload
from screening.buildings.surveys import review
from screening.buildings.tables.editions import editions_around
from screening.exchange.imports.importing import run_import
from screening.exchange.imports.undoing import undo_import
from screening.exchange.models import Import
from screening.fieldwork.inspections.deciding import decide
from tests.cast import jpeg
from tests.device import send, send_photo
from tests.evidence.ledger import COLOURS, Check, Ledger, Notice, Record, Visit
from tests.geodata import finish_jobs
from tests.inspecting import inspect, make_response
from tests.screening.analysis.tools.forms import values_of

STORIES = int(os.environ.get("QUAKESCREEN_TEST_STORIES", 6))
SEED = int(os.environ.get("QUAKESCREEN_TEST_SEED", 1))
STEPS = 25

LEVELS = ("low", "medium", "high")
PLACE = {"province": "57", "district": "5701", "latitude": 19.912, "longitude": 99.826, "soil": "B"}
REGULAR = {"year_built": 1990, "soft_storey": False, "short_columns": False, "torsion": False}
STRUCTURES = (
    REGULAR | {"building_type": "W1", "storeys": 2},  # low, but high under HARSH_TABLE
    REGULAR | {"building_type": "W1", "storeys": 1},
    REGULAR | {"building_type": "C3", "storeys": 4, "soft_storey": True, "use": "school"},
    {"storeys": 3},  # cannot be scored
)
HARSH_TABLE = b"region,building_type,item,value\nhigh,W1,basic,0.5"
LANDSLIDE = "/tools/landslide/"
STEEL_MM2_M = {"pass": "600", "fail": "300", "unknown": ""}
PICTURE = jpeg(size=(40, 30))
WHOLE_CAMPUS = "S"

facts = st.builds(
    lambda structure, *more: structure | {key: value for key, value in more if value},
    st.sampled_from(STRUCTURES),
    st.tuples(st.just("name"), st.sampled_from(["Hall", "อาคาร 1"])),
    st.tuples(st.just("occupants"), st.sampled_from([None, 40])),
    st.tuples(st.just("campus"), st.sampled_from([None, "North"])),
    st.tuples(st.just("damage_state"), st.sampled_from([None, None, None, "collapsed", "severe", "none"])),
)
# None repeats what the last list said of that reference.
lists = st.dictionaries(st.sampled_from(["A", "B", "C", "F1", WHOLE_CAMPUS]), st.none() | facts, min_size=1)
days = st.sampled_from(["2025-03-28", "2025-04-10", "2025-05-01"])
rivals = st.sampled_from([("red", "green"), ("green", "yellow"), ()])
picks = st.integers(0, 11)
at_once = st.sampled_from([False, False, True])


def one_of(items, pick):
    return list(items)[pick % len(items)] if items else None


def needs(choices):
    """Play the rule only when the ledger has something for it to act on."""
    return precondition(lambda office: choices(office.ledger))


def stored(record):
    return Building.objects.get(uid=record.uid)


def survey_of(visit):
    return Survey.objects.get(uid=visit.sent["uid"])


class Office(RuleBasedStateMachine):
    """A rule with `undo` set takes its action back at once, which must leave everything as it was."""

    def __init__(self, user, engineer, client, done):
        super().__init__()
        self.user, self.engineer, self.client, self.done = user, engineer, client, done
        self.ledger, self.numbers, self.touched, self.changed = Ledger(), count(1), [], False
        self.cleanup = ExitStack()
        self.cleanup.enter_context(transaction.atomic())
        self.response = make_response(user.organisation)
        self.folder = Path(self.cleanup.enter_context(tempfile.TemporaryDirectory()))

    def teardown(self):
        transaction.set_rollback(True)
        self.cleanup.close()

    def did(self, action, *records, work=True):
        note(f"# {action} {records}")
        self.done[action] += 1
        self.changed = True
        self.touched += records
        for each in records:
            each.worked_on |= work

    def allowed(self, action, *arguments):
        try:
            action(*arguments)
        except Refused as refusal:
            note(f"# refused: {refusal}")
            return False
        return True

    def get(self, path):
        reply = self.client.get(path, follow=True)
        assert reply.status_code == 200, path
        return reply

    def exported(self):
        file = self.client.post(reverse("exports:list", args=["csv"])).getvalue()
        return {row["result_uid"]: row for row in csv.DictReader(io.StringIO(file.decode("utf-8-sig")))}

    def current_follow_ups(self):
        return sorted(step.note for step in self.get(reverse("dashboard:follow_ups")).context["page"])

    def everything_shown(self):
        shown = Building.objects.visible_to(self.user)
        return {
            "export": self.exported(),
            "campuses": set(shown.values_list("reference", "campus__name")),
            "surveys": set(shown.values_list("reference", "surveys__uid")),
            "follow-ups": self.current_follow_ups(),
            "assignments": set(Assignment.objects.open().values_list("building", "campus", "note")),
        }

    @contextmanager
    def changing_nothing(self, undo):
        before = undo and self.everything_shown()
        yield
        if undo:
            after = self.everything_shown()
            for uid in before["export"].keys() & after["export"].keys():
                assert after["export"][uid] == before["export"][uid]
            assert after == before

    # Imports

    @initialize(
        draft=facts,
        final=facts,
        surveyed=facts,
        checked=picks,
        followed=picks,
        inspected=picks,
        colours=rivals,
    )
    def start(self, draft, final, surveyed, checked, followed, inspected, colours):
        """Stories are short, so each starts with something to lose."""
        self.import_list({"A": STRUCTURES[0] | {"name": "House"}, "B": draft, "C": draft}, undo=False)
        self.import_list({"B": final, "C": None}, undo=False)
        self.survey(None, surveyed, "2025-04-10")
        self.overrule(0, "high", undo=False)
        self.check(checked, "fail", undo=False)
        self.follow_up(followed)
        for colour in colours:
            self.inspect(inspected, colour, offline=True)

    @rule(rows=lists, undo=at_once)
    def import_list(self, rows, undo):
        known = self.ledger.records
        rows = {
            reference: row or self.ledger.desk_row(Record(reference, "")) or {"name": reference}
            for reference, row in rows.items()
            if (known[reference].listed if reference in known else reference != "F1")
        }
        if not rows:
            return
        with self.changing_nothing(undo):
            import_ = self.imported(rows)
            self.ledger.lists[import_] = rows
            for reference in [each for each in rows if each not in known]:
                uid = Building.objects.get(reference=reference).uid
                known[reference] = Record(reference, str(uid), reference == WHOLE_CAMPUS)
            self.did("import", *map(known.get, rows), work=False)
            if undo:
                self.undo_list(-1)

    def imported(self, rows):
        path = self.folder / "list.csv"
        columns = [*PLACE, *STRUCTURES[2], "name", "occupants", "campus", "damage_state"]
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, ["reference", "record_of", "phone", *columns])
            writer.writeheader()
            for reference, row in rows.items():
                whole = {"record_of": "campus", "campus": "North"} if reference == WHOLE_CAMPUS else {}
                writer.writerow(PLACE | row | whole | {"reference": reference, "phone": "053 000 000"})
        import_ = Import.objects.create(organisation=self.user.organisation, name=path.name)
        run_import(import_, path)
        assert not import_.refused
        return import_

    @needs(lambda ledger: ledger.lists)
    @rule(pick=picks)
    def undo_list(self, pick):
        import_ = one_of(self.ledger.lists, pick)
        undo_import(import_)
        self.did("undo import")
        for record in map(self.ledger.records.get, self.ledger.lists.pop(import_)):
            if record.worked_on or self.ledger.desk_row(record):
                self.touched.append(record)
            elif not Building.objects.filter(uid=record.uid).exists():
                del self.ledger.records[record.reference]
            else:
                assert record.ever_deleted or record.whole_campus, f"{record} outlived its imports"
                record.worked_on = True

    # Field work

    @rule(pick=st.none() | picks, said=facts, day=days)
    def survey(self, pick, said, day):
        self.visit(pick, said, day, "surveyed")

    @rule(pick=picks, day=days, outcome=st.sampled_from(["demolished", "refused"]))
    def end_visit(self, pick, day, outcome):
        self.visit(pick, {"name": "Hall"}, day, outcome)

    def visit(self, pick, said, day, outcome):
        """A phone that was offline may send one for a building that has been merged or deleted since."""
        records = self.ledger.records
        record = pick is not None and one_of([r for r in records.values() if not r.whole_campus], pick)
        if not record:
            reference = next(f"F{n}" for n in count(1) if f"F{n}" not in records)
            record = records[reference] = Record(reference, str(uuid4()))
        ids = {"uid": str(uuid4()), "revision": str(uuid4()), "building": record.uid}
        sent = ids | {
            "surveyed_on": day,
            "outcome": outcome,
            "facts": PLACE | said | {"reference": record.reference},
        }
        record.visits.append(Visit(sent))
        self.send(record, record.visits[-1], outcome)

    def send(self, record, visit, action):
        reply = send(self.client, visit.sent)
        assert reply.status_code in (200, 201), reply.text
        record.holder.deleted = visit.sent_back = False
        self.did(action, record)

    @needs(Ledger.visits)
    @rule(pick=picks, said=st.none() | facts, day=days)
    def correct(self, pick, said, day):
        """With nothing `said`, only the name and the date change."""
        record, visit = one_of(self.ledger.visits(), pick)
        said = said or visit.sent["facts"] | {"name": f"Hall {next(self.numbers)}"}
        visit.sent = visit.sent | {
            "base_revision": str(survey_of(visit).latest_revision().uid),
            "revision": str(uuid4()),
            "surveyed_on": day,
            "facts": PLACE | said | {"reference": record.reference},
        }
        self.send(record, visit, "correct")

    @needs(Ledger.visits)
    @rule(pick=picks)
    def photograph(self, pick):
        record, visit = one_of(self.ledger.visits(), pick)
        visit.photos.append(uuid4())
        assert send_photo(self.client, visit.sent["uid"], PICTURE, visit.photos[-1]).status_code == 201
        self.did("photograph", record)

    @needs(Ledger.photographed)
    @rule(pick=picks)
    def remove_photo(self, pick):
        record, visit = one_of(self.ledger.photographed(), pick)
        address = f"/api/v1/surveys/{visit.sent['uid']}/photos/{visit.photos.pop(0)}/"
        assert self.client.delete(address).status_code == 204
        assert survey_of(visit).state != "approved"
        self.did("remove photo", record)

    @needs(Ledger.visits)
    @rule(pick=picks)
    def approve(self, pick):
        record, visit = one_of(self.ledger.visits(), pick)
        if (survey := survey_of(visit)).state == "submitted":
            review.approve(survey, self.user)
            visit.reviewed_photos.update(visit.photos)
            self.did("approve", record)

    @needs(Ledger.visits)
    @rule(pick=picks)
    def send_back(self, pick):
        record, visit = one_of(self.ledger.visits(), pick)
        if not visit.sent_back:
            review.send_back(survey_of(visit), self.user, "Look again")
            visit.sent_back = True
            self.did("send back", record)

    @rule(pick=picks)
    def assign(self, pick):
        if record := one_of(self.ledger.listed(), pick):
            assign(stored(record), self.user, self.user, f"Visit {next(self.numbers)}")
            self.did("assign", record)

    # After an earthquake

    @rule(pick=picks, colour=st.sampled_from(COLOURS), offline=st.booleans())
    def inspect(self, pick, colour, offline):
        """Offline, the phone knows of no other notice, nor of a merge or a deletion."""
        known = self.ledger.records.values() if offline else self.ledger.listed()
        if not (record := one_of([each for each in known if not each.whole_campus], pick)):
            return
        seen = [] if offline else self.ledger.gathered(record, "notices")
        notice = Notice(str(inspect(self.user, self.response, stored(record), colour, seen).uid), colour)
        for earlier in seen:
            earlier.answers.append(notice)
        record.notices.append(notice)
        record.holder.deleted = False
        self.did("inspect", record)

    @needs(Ledger.disputed)
    @rule(pick=picks, choice=picks)
    def decide(self, pick, choice):
        rivals = self.ledger.rival_notices(record := one_of(self.ledger.disputed(), pick))
        chosen = one_of(rivals, choice)
        decide(stored(record), self.user, chosen.uid, "Seen again", [each.uid for each in rivals])
        for each in rivals:
            each.answers += [chosen] if each.colour != chosen.colour else []
        self.did("decide", record)

    # Engineers and managers

    @rule(pick=picks, level=st.sampled_from(["high", "high", "medium", "low"]), undo=at_once)
    def overrule(self, pick, level, undo):
        if not (record := one_of(self.ledger.listed(), pick)):
            return
        building, reason = stored(record), f"Reason {next(self.numbers)}."
        # A second overruling replaces the first, so withdrawing it is no undo.
        undo = undo and not self.ledger.gathered(record, "overruling_reasons")
        with self.changing_nothing(undo):
            if not self.allowed(overruling.overrule, building, self.engineer, level, reason):
                return
            self.end_raises(record)
            record.overruling_reasons.append(reason)
            if level == "high" or (level, building.computed_level) == ("medium", "low"):
                record.raises.append(level)
            self.did("overrule", record)
            assert stored(record).risk_level == level or self.ledger.has_severe_damage(record)
            if undo:
                self.withdraw_overruling_of(record)

    @needs(Ledger.overruled)
    @rule(pick=picks)
    def withdraw_overruling(self, pick):
        self.withdraw_overruling_of(one_of(self.ledger.overruled(), pick))

    def withdraw_overruling_of(self, record):
        overruling.withdraw(stored(record), self.engineer)
        self.end_raises(record)
        self.did("withdraw overruling", record)

    def end_raises(self, record):
        for each in self.ledger.family(record):
            each.raises.clear()

    @rule(pick=picks, outcome=st.sampled_from(["fail", "fail", "pass", "unknown"]), undo=at_once)
    def check(self, pick, outcome, undo):
        if not (record := one_of([each for each in self.ledger.listed() if not each.whole_campus], pick)):
            return
        # A different figure each time, or it would be taken for a second press of the button.
        steel = STEEL_MM2_M[outcome] and f"{STEEL_MM2_M[outcome]}.{next(self.numbers):03}"
        address = f"{LANDSLIDE}?building={record.uid}"
        typed = values_of(self.get(f"{LANDSLIDE}?example")) | {"wall.vertical_mm2_m": steel}
        before = SavedCheck.objects.count()
        with self.changing_nothing(undo):
            shown = values_of(self.client.post(address, typed))
            assert self.client.post(address, shown | {":do": "save"}).status_code == 302
            if SavedCheck.objects.count() == before:
                return
            saved = SavedCheck.objects.latest("pk")
            assert saved.outcome == outcome
            check = Check(saved.uid, outcome)
            for earlier in self.ledger.gathered(record, "checks") if outcome != "unknown" else ():
                earlier.answers.append(check)
            record.checks.append(check)
            self.did("check", record)
            if undo:
                self.withdraw(record, check)

    @needs(Ledger.checks)
    @rule(pick=picks)
    def withdraw_check(self, pick):
        self.withdraw(*one_of(self.ledger.checks(), pick))

    def withdraw(self, record, check):
        saving.withdraw(SavedCheck.objects.get(uid=check.uid), self.user, "Wrong wall")
        check.withdrawn = True
        self.did("withdraw check", record)

    @rule(pick=picks)
    def follow_up(self, pick):
        if record := one_of(self.ledger.listed(), pick):
            address, text = reverse("dashboard:record_step", args=[record.uid]), f"Step {next(self.numbers)}."
            typed = values_of(self.get(address)) | {"stage": "budget", "date": "2025-06-30", "note": text}
            assert self.client.post(address, typed).status_code == 302
            record.follow_up_notes.append(text)
            self.did("follow up", record)

    # Officers and admins

    @rule(pick=picks, other=picks, undo=at_once)
    def merge(self, pick, other, undo):
        kept = one_of(self.ledger.listed(), pick)
        if not (duplicate := one_of([each for each in self.ledger.listed() if each is not kept], other)):
            return
        with self.changing_nothing(undo):
            if self.allowed(merging.merge, stored(kept), stored(duplicate), self.user):
                duplicate.merged_into = kept
                self.did("merge", kept, duplicate)
                if undo:
                    self.part(duplicate)

    @needs(Ledger.merged)
    @rule(pick=picks)
    def unmerge(self, pick):
        self.part(one_of(self.ledger.merged(), pick))

    def part(self, duplicate):
        if self.allowed(merging.unmerge, stored(duplicate), self.user):
            self.did("unmerge", duplicate.holder, duplicate)
            duplicate.merged_into = None

    @rule(pick=picks, undo=st.booleans())
    def delete(self, pick, undo):
        if record := one_of(self.ledger.listed(), pick):
            with self.changing_nothing(undo):
                removals.delete(stored(record), self.user, "Entered twice")
                record.deleted = record.ever_deleted = True
                self.did("delete", record, work=False)
                if undo:
                    self.bring_back(record)

    @needs(Ledger.deleted)
    @rule(pick=picks)
    def restore(self, pick):
        self.bring_back(one_of(self.ledger.deleted(), pick))

    def bring_back(self, record):
        removals.restore(stored(record), self.user)
        record.deleted = False
        self.did("restore", record, work=False)

    @rule(undo=at_once)
    def switch_tables(self, undo):
        if not TableUpload.objects.exists():
            file = SimpleUploadedFile("dpt.csv", HARSH_TABLE)
            self.client.post(reverse("tables:index"), {"table": "dpt", "file": file, "source": "Manual"})
        with self.changing_nothing(undo):
            for _ in range(1 + undo):
                upload = TableUpload.objects.get()
                seen = [each.name for each in editions_around(upload)]
                self.client.post(reverse("tables:switch", args=[upload.uid]), {"seen": seen})
                finish_jobs()
                assert TableUpload.objects.get().applied_at != upload.applied_at
        self.did("switch tables")

    # After every step that changed something

    @invariant()
    def all_is_well(self):
        if self.changed:
            call_command("rebuild_summaries", "--check", stdout=io.StringIO())
            rows = self.exported()
            self.totals_agree(rows)
            self.nothing_is_falsely_safe(rows)
            self.lists_say_what_was_imported()
            self.nothing_is_lost(rows)
        self.changed, self.touched = False, []

    def totals_agree(self, rows):
        listed, on_map, dashboard = (
            self.get(reverse(page)).context["totals"]
            for page in ("buildings:list", "maps:map", "dashboard:overview")
        )
        assert listed == on_map == dashboard
        levels = Counter({level: getattr(listed, level) for level in (*LEVELS, "unknown")})
        assert Counter(row["result_risk"] for row in rows.values()) == levels
        assert (
            sum(row["result_detailed_evaluation"] == "yes" for row in rows.values()) == listed.need_evaluation
        )
        points = self.get("/map/points/?bbox=97,5,106,21&zoom=6").json()["features"]
        assert sum(each["properties"]["count"] for each in points) == listed.buildings - listed.no_position

    def nothing_is_falsely_safe(self, rows):
        for record in self.ledger.listed():
            if self.ledger.may_be_uncounted(record) and record.uid not in rows:
                continue
            row, raises = rows[record.uid], self.ledger.gathered(record, "raises")
            if "high" in raises or self.ledger.has_severe_damage(record):
                assert (row["result_risk"], row["result_detailed_evaluation"]) == ("high", "yes"), record
            assert row.get("result_notice", "") == self.ledger.notice(record), record
            if raises or row.get("result_notice") == "yellow":
                assert row["result_risk"] != "low", record
            if self.ledger.has_failed_check(record):
                assert row["result_detailed_evaluation"] == "yes", record

    def lists_say_what_was_imported(self):
        desk_records = [each.latest_revision().facts for each in Survey.objects.filter(source="desk")]
        for record in self.ledger.records.values():
            if row := self.ledger.desk_row(record):
                [said] = [each for each in desk_records if each["reference"] == record.reference]
                for key in ("name", "storeys", "occupants", *row.keys() & {"damage_state"}):
                    assert said.get(key) == row.get(key), (record, key)

    def nothing_is_lost(self, rows):
        ledger = self.ledger
        assert rows.keys() <= {each.uid for each in ledger.listed()}
        assert Building.objects.count() == len(ledger.records)
        newest_steps = [
            max(notes, key=lambda text: float(text.split()[1]))
            for record in ledger.listed()
            if (notes := ledger.gathered(record, "follow_up_notes"))
        ]
        if newest_steps:
            assert self.current_follow_ups() == sorted(newest_steps)
        for record in dict.fromkeys(each.holder for each in self.touched):
            if record.deleted:
                assert record.uid in self.get(reverse("curation:removed")).text
            elif record.worked_on:
                self.pages_lead_to_all_work(record)

    def pages_lead_to_all_work(self, record):
        gathered = self.ledger.gathered
        page = self.get(reverse("buildings:detail", args=[record.uid]))
        history = self.get(reverse("review:history", args=[record.uid])).text
        surveys = {str(each["survey"].uid) for each in page.context["history"]}
        for visit in gathered(record, "visits"):
            assert visit.sent["uid"] in surveys, record
            for photo in {*visit.photos, *visit.reviewed_photos}:
                assert self.get(reverse("surveys:photo", args=[photo])).getvalue()
        for each in gathered(record, "checks") + gathered(record, "notices"):
            assert str(each.uid) in page.text, record
        for text in gathered(record, "follow_up_notes") + gathered(record, "overruling_reasons"):
            assert text in page.text + history, record


@pytest.mark.slow
@pytest.mark.both_databases
def test_any_order_of_work_keeps_one_safe_verdict_and_loses_nothing(admin, engineer, client_of):
    client, done = client_of(admin), Counter()
    run_state_machine_as_test(
        seed(SEED)(lambda: Office(admin, engineer, client, done)),
        settings=settings(
            max_examples=STORIES,
            stateful_step_count=STEPS,
            deadline=None,
            database=None,
            phases=[Phase.generate],  # shrinking a story takes many minutes
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
        ),
    )
    assert done.total() > 12 * STORIES, "Too few steps after each story's start did anything"
