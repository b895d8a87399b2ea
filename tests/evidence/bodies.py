"""What the rows of who_may.txt send."""

import json

from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from codes.shaking.sources import MAE_LAO_2014
from screening.bridges.saving import as_stated
from screening.buildings.review.queue import choice_of
from screening.buildings.surveys.review import Seen, checksum_of
from tests.cast import PASSWORD
from tests.codes.shaking.grids import grid_xml
from tests.device import corrected, new_survey
from tests.evidence.builder import PICTURE, named_file
from tests.inspecting import inspection_body
from tests.screening.bridges.made import typed
from tests.screening.exchange.bridge_files import lists
from tests.screening.fieldwork.responses.hall import EARTHQUAKE


def _as_shown(survey):
    revision = survey.latest_revision()
    return choice_of(survey, Seen(revision.uid, photos=checksum_of(survey.photos_in(revision.number))))


def _decision(made):
    rivals = [each.uid for each in made.disputed.inspections.all()]
    return {"choice": rivals[0], "seen": rivals, "reason": "Seen again"}


FORMS = {
    "": lambda made: {},
    "language": lambda made: {"language": "en"},
    "newcomer": lambda made: (
        {"username": "new", "name": "New", "organisation": "New"}
        | dict.fromkeys(("password", "password1", "password2", "new_password1", "new_password2"), PASSWORD)
    ),
    "name": lambda made: {"name": "Renamed"},
    "token": lambda made: {"name": "Program", "days": 90},
    "role": lambda made: {"role": "officer"},
    "no_samples": lambda made: {"remove": ""},
    "approval": lambda made: {"decision": "approved", "chosen": _as_shown(made.survey)},
    "comment": lambda made: {"comment": "Again", "revision": made.sent["revision"]},
    "reason": lambda made: {"reason": "A mistake"},
    "overruling": lambda made: {"level": "low", "reason": "Evaluated", "revision": made.sent["revision"]},
    "assignment": lambda made: {"surveyor": made.surveyor.uid, "target": "building"},
    "step": lambda made: {"stage": "budget", "owner": "Works", "date": "2025-06-30"},
    "terms": lambda made: {"budget_baht": 7, "aim": "lives", "value_of_life_baht": 20, "discount_percent": 3},
    "rates": lambda made: {"mend": 5, "strengthen": 15, "rebuild": 100},
    "quotation": lambda made: {"work": "rebuild", "cost_baht": 9_000_000},
    "inventory": lambda made: {"file": named_file("list", b"name,province\nHall,57\n")},
    "editions": lambda made: {"seen": made.editions},
    "verdict": lambda made: {"flag": made.verdict.pk},
    "bridge_form": lambda made: typed(reference="NEW"),
    "photos": lambda made: {"photos": named_file("photo", PICTURE + b"\0")},
    "pier_list": lambda made: {"file": named_file("piers", lists.as_csv(lists.row()))},
    "desk_correction": lambda made: {"revision": made.desk_record.latest_revision().uid, "storeys": 3},
    "stripes": lambda made: {"stripes": 6},
    "check": lambda made: made.typed,
    "earthquake": lambda made: MAE_LAO_2014,
    "shakemap": lambda made: {"file": named_file("grid", grid_xml())},
    "spectrum": lambda made: {"points": "0 0.2", "scale": 1},
    "caption": lambda made: {"caption": "Relabelled"},
    "response": lambda made: EARTHQUAKE,
    "admission": lambda made: {"admit": made.newcomer.uid},
    "hours": lambda made: {"hours": 4},
    "volunteer": lambda made: {"name": "New", "phone": "0800000003", "licence": "3", "password": PASSWORD},
    "division": lambda made: {"action": "divide", "people": made.volunteer.uid},
    "call": lambda made: {"token": made.new_uid, "name": "Hall"},
    "building": lambda made: {"building": made.duplicate.uid},
    "no_visit": lambda made: {"action": "withdraw"},
    "call_list": lambda made: {"file": named_file("calls", b"building,complaint\nHall,Cracks\n")},
    "image": lambda made: {"image": named_file("photo", PICTURE)},
    "decision": _decision,
}
JSON = {
    "bridge": lambda made: {"facts": lists.facts(reference="NEW")},
    "changed_bridge": lambda made: {"facts": as_stated(made.bridge) | {"route": "2"}, "version": 1},
    "correction": lambda made: corrected(made.sent, occupants=310),
    "new_survey": lambda made: new_survey() | {"uid": "00000000-0000-4000-8000-000000000001"},
    "budget": lambda made: {"budget_baht": 7_000_000},
    "scenario": lambda made: {"name": "Drill", "earthquake": MAE_LAO_2014},
    "site": lambda made: {"district": "5701", "soil": "D"},
    "new_response": lambda made: EARTHQUAKE,
    "sent_call": lambda made: {"ticket": "T1", "name": "Hall"},
    "reinspection": lambda made: inspection_body(made.response, made.inspected, "green", [made.inspection]),
    "other_inspection": lambda made: inspection_body(made.response, made.building, "green"),
}


def body(name, made):
    """The bytes and their type."""
    if name in JSON:
        return json.dumps(JSON[name](made)), "application/json"
    return encode_multipart(BOUNDARY, FORMS[name](made)), MULTIPART_CONTENT
