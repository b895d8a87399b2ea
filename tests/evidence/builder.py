"""An invented organisation with every kind of record, made by the product's own code."""

import csv
import io
import json
from datetime import date
from types import SimpleNamespace
from uuid import uuid4

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from codes.facts import FACTS
from codes.ground.geometry.files import read_layer
from screening.accounts import authenticator, links, membership
from screening.accounts.models import Organisation, Role
from screening.analysis.frames import queueing
from screening.analysis.models import DamageComparison
from screening.analysis.tools import saving as checks
from screening.bridges import photos as bridge_photos
from screening.buildings.assigning import assign
from screening.buildings.curation import adopting, merging, overruling, removals
from screening.buildings.models import (
    ChangedVerdict,
    FollowUp,
    IssuedReport,
    Outline,
    OutlineLevel,
    Plan,
    Stage,
    Survey,
    TableUpload,
)
from screening.buildings.surveys import review
from screening.buildings.surveys.photos import add_photo
from screening.buildings.tables.editions import editions_around
from screening.core.backups.schema import TRANSIENT
from screening.core.jobs.control import cancel
from screening.core.models import ApiToken, Job
from screening.exchange.imports import jobs as control
from screening.exchange.models import Import, SavedMapping
from screening.fieldwork.assignments.outbox_upload import take_outbox
from screening.fieldwork.inspections.receiving import receive_photo
from screening.hazards import jobs
from screening.hazards.models import Scenario
from tests import geodata
from tests.cast import PASSWORD, jpeg, make_building, make_user
from tests.codes.shaking.grids import grid_xml
from tests.device import corrected, new_survey, send
from tests.inspecting import inspect
from tests.screening.analysis.fragility.runs import MEASURED, run_one, small_suite
from tests.screening.analysis.frames.frames import save_tiny, two_records, work
from tests.screening.analysis.tools.forms import values_of
from tests.screening.bridges.made import WEAK, assess_all, make_bridge
from tests.screening.exchange.bridge_files import lists
from tests.screening.fieldwork.responses.hall import Hall

PICTURE = jpeg(size=(40, 30))
CALLERS_NUMBER = "0800000099"  # typed as part of a building's name


def kinds_of_record():
    """Our own lasting tables, and those of two-step sign-in."""
    return {
        model._meta.label_lower: model
        for model in apps.get_models()
        if model.__module__.startswith(("screening.", "django_otp."))
        and model._meta.label_lower not in TRANSIENT
    }


def build(text):
    """`text(field)` gives what a person typed in that field, in at most 100 characters."""
    made = SimpleNamespace(organisation=Organisation.objects.create(name=text("organisation")))
    parts = (
        people,
        surveys,
        curation,
        field_work,
        imports,
        tables,
        ground,
        analyses,
        bridges,
        frames,
        scenarios,
        responses,
        calls,
        inspections,
        plans,
        papers,
    )
    for add in parts:
        add(made, text)
    made.building.refresh_from_db()
    return made


def signed_in(user):
    client = Client(headers={"accept-language": "en"})
    client.force_login(user)
    return client


def post(user, path, data=None):
    reply = signed_in(user).post(path, data)
    assert reply.status_code == 302, (path, reply.context and reply.context["form"].errors)
    return reply


def as_csv(*rows):
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue().encode()


def named_file(text, content):
    return SimpleUploadedFile(text.replace("/", "").replace("\n", " ") + ".csv", content)


def people(made, text):
    staff = {role.value: role for role in Role if role != Role.VOLUNTEER}
    for name, role in (staff | {"colleague": Role.SURVEYOR}).items():
        user = make_user(made.organisation, role, name)
        user.name = text(name)
        user.save()
        setattr(made, name, user)
    made.leaver = make_user(made.organisation, Role.SURVEYOR, "leaver")
    membership.disable(made.leaver)
    authenticator.turn_on(made.colleague, "31" * 20, 0)
    authenticator.new_recovery_codes(made.colleague)
    made.join = links.invite(made.organisation, Role.SURVEYOR, by=made.admin, name=text("invited")).path
    made.invitation = made.organisation.invitations.get()
    made.reset = links.reset_link(made.colleague, by=made.admin).path
    secret = ApiToken.objects.issue(made.surveyor, text("token"))
    made.token = ApiToken.objects.get(user=made.surveyor)
    assert (
        Client().get("/api/v1/buildings/", headers={"authorization": f"Bearer {secret}"}).status_code == 200
    )
    Client().post("/accounts/sign-in/", {"username": "manager", "password": PASSWORD})


def surveys(made, text):
    typed = {key: text(key) for key, fact in FACTS.items() if fact.kind == "text" and key != "damage_date"}
    phone, first = signed_in(made.surveyor), new_survey(**MEASURED | typed)
    made.sent = corrected(first, occupants=300)
    replies = [send(phone, each) for each in (first, made.sent, corrected(first, notes=text("conflict")))]
    assert [reply.status_code == 409 for reply in replies] == [False, False, True]
    made.survey = Survey.objects.get(uid=first["uid"])
    made.building = made.survey.building
    made.photo = add_photo(made.survey, io.BytesIO(PICTURE), caption=text("caption"))
    for name in ("approved", "returned", "duplicate", "merged", "deleted", "overruled"):
        facts = {"name": text(name), "latitude": 19.95}
        setattr(made, name, make_building(made.organisation, surveyor=made.surveyor, **facts))
    review.send_back(made.returned.survey, made.officer, text("comment"))


def curation(made, text):
    merging.merge(made.returned, made.merged, made.officer, text("why_merged"))
    removals.delete(made.deleted, made.officer, text("why_deleted"))
    overruling.overrule(made.overruled, made.engineer, "low", text("why_overruled"))
    FollowUp.objects.create(
        organisation=made.organisation,
        building=made.building,
        stage=Stage.BUDGET,
        owner=text("owner"),
        note=text("step"),
        date=date(2025, 6, 30),
        author_name=str(made.manager),
    )


def field_work(made, text):
    assign(made.building, made.surveyor, made.officer, text("assignment"))
    made.assignment = made.building.assignments.get()
    draft = new_survey(name=text("draft"))
    outbox = {
        "format": "quakescreen-outbox",
        "version": 1,
        "owner": {"uid": str(made.surveyor.uid), "name": str(made.surveyor)},
        "surveys": [
            {"uid": draft["uid"], "body": draft, "earlier_revisions": [], "finished": False, "photos": []}
        ],
    }
    made.outbox = take_outbox(made.surveyor, io.BytesIO(json.dumps(outbox).encode()))


def imports(made, text):
    header = ["reference", "name", "province", "storeys", text("header")]
    first = as_csv(header, ["L1", "Listed", "57", 1, ""])
    second = as_csv(header, ["L1", text("listed"), "57", 2, text("cell")], ["L2", "", "57", text("bad"), ""])
    for content in (first, second, second):
        post(made.officer, "/imports/", {"file": named_file(text("list_file"), content)})
    earlier, made.imported, made.draft = Import.objects.filter(kind="buildings").order_by("pk")
    for each in (earlier, made.imported):
        control.start(each, made.officer)
        geodata.finish_jobs()
    SavedMapping.objects.create(organisation=made.officer.organisation, name=text("mapping"), headers=header)
    made.desk_record = Survey.objects.get(building__reference="L1")


def tables(made, text):
    for value in (1.8, 1.7):
        cells = as_csv(["region", "building_type", "item", "value"], ["high", "C3", "basic", value])
        post(
            made.admin, "/tables/", {"table": "dpt", "file": named_file("t", cells), "source": text("source")}
        )
    applied, made.table = TableUpload.objects.order_by("pk")
    review.approve(made.approved.survey, made.officer)
    made.approved.refresh_from_db()
    before = made.approved.result
    post(made.admin, f"/tables/{applied.uid}/switch/", {"seen": [e.name for e in editions_around(applied)]})
    geodata.finish_jobs()
    made.approved.refresh_from_db()
    made.verdict, _ = ChangedVerdict.objects.get_or_create(before=before, after=made.approved.result)
    made.editions = [each.name for each in editions_around(made.table)]


def ground(made, text):
    for kind, shape, given in (
        ("faults", geodata.TRACE, geodata.GEM | {"name": text("fault")}),
        ("zones", geodata.ZONE, geodata.SLOPE | {"name": text("slope")}),
    ):
        reading = read_layer(geodata.geojson((shape, given)), kind)
        made.layer = jobs.store_draft(made.admin, kind, text("layer"), reading)
        jobs.load(made.admin, made.layer, made.layer.columns, None)
        geodata.finish_jobs()
    Outline.objects.create(
        organisation=made.organisation,
        level=OutlineLevel.PROVINCE,
        code="57",
        polygons=[geodata.ZONE["coordinates"]],
        credit=text("credit"),
    )


def analyses(made, text):
    made.building.refresh_from_db()
    made.suite = small_suite(made.engineer, name=text("suite"))
    made.suite.motions.filter(name="burst 0").update(name=text("motion"))
    run_one(made.building, made.engineer, made.suite)
    made.run = made.building.fragility_runs.get()
    made.duplicate.refresh_from_db()
    adopting.adopt(made.duplicate, made.engineer, "simulation", made.run.uid, [0.2, 0.4, 0.8, 1.0])

    tool = "/tools/landslide/"
    made.typed = values_of(signed_in(made.engineer).get(f"{tool}?example")) | {":do": "save"}
    post(made.engineer, f"{tool}?building={made.building.uid}", made.typed)
    checks.withdraw(made.building.checks.get(), made.engineer, text("why_withdrawn"))
    post(made.engineer, f"{tool}?building={made.building.uid}", made.typed)
    made.check = made.building.checks.get(withdrawn_at=None)

    damage = as_csv(
        ["reference", "storeys", "upper_floor_area_m2", "column_area_m2", "severe"],
        [text("weak"), 1, 400, 0.6, "true"],
        ["strong", 1, 400, 4, "false"],
        ["odd", 1, 400, 4, text("odd")],
    )
    post(made.engineer, "/validation/compare/", {"file": named_file(text("damage_file"), damage)})
    geodata.finish_jobs()
    made.comparison = DamageComparison.objects.get()


def bridges(made, text):
    typed = {key: text(f"bridge_{key}") for key in ("reference", "name", "route", "notes")}
    made.bridge = make_bridge(made.organisation, [WEAK | {"name": text("pier")}, WEAK], **typed)
    make_bridge(made.organisation, invented=True, latitude=19.5)
    assess_all(made.engineer)
    made.pier = made.bridge.piers.earliest("position")
    bridge_photos.add_photo(made.bridge, io.BytesIO(PICTURE), text("bridge_caption"))
    made.bridge_photo = made.bridge.photos.get()
    rows = lists.as_csv(lists.row(latitude=19.6), lists.row(reference="B2", height_m=text("bad_height")))
    for _ in range(2):
        post(made.officer, "/bridge-files/", {"file": named_file(text("bridge_file"), rows)})
    made.bridge_file, made.bridge_draft = Import.objects.filter(kind="bridges").order_by("pk")
    control.start(made.bridge_file, made.officer)
    geodata.finish_jobs()


def frames(made, text):
    made.frame = save_tiny(made.building, made.engineer)
    records = two_records(made.engineer, text("frame_suite"))
    made.frame_run = queueing.start(made.frame, made.engineer, records, 3)
    work()
    made.stopped_run = queueing.start(made.frame, made.engineer, records, 4)
    queueing.cancel(made.stopped_run)


def scenarios(made, text):
    grid = SimpleUploadedFile("grid.xml", grid_xml())
    post(made.officer, "/scenarios/new/shakemap/", {"file": grid, "name": text("scenario")})
    geodata.finish_jobs()
    made.scenario = Scenario.objects.get(organisation=made.organisation)


def responses(made, text):
    ended = Hall(made.officer, name=text("ended"), struck_at="2014-05-05T18:08")
    ended.post("close/")
    hall = Hall(made.officer, name=text("response"), authority=text("authority"), scenario=made.scenario.uid)
    made.ended, made.response, made.volunteer_code = ended.response, hall.response, hall.code
    admitted, made.newcomer = hall.volunteer("admit"), hall.volunteer(phone="0800000002")
    made.volunteer = admitted.user
    for name, each in (("volunteer", admitted), ("newcomer", made.newcomer)):
        each.user.name, each.licence = text(name), text("licence")  # longer than the form allows
        each.user.save()
        each.save()


def calls(made, text):
    """The volunteer holds the case that came by the API. Nobody holds the one that came in a file."""
    said = {key: text(key) for key in ("ticket", "caller_name", "caller_phone", "complaint")}
    place = {"name": text("called"), "address": text("called_address"), "district": "5701", "collapse": True}
    address = f"/responses/{made.response.uid}/"
    reply = signed_in(made.officer).post(f"/api/v1{address}calls/", said | place, "application/json")
    made.case = made.response.cases.get(uid=reply.json()["case"])
    post(made.officer, made.case.get_absolute_url(), {"action": "assign", "person": made.volunteer.uid})
    rows = as_csv(
        ["building", "district", "caller", "complaint"],
        [f"Shop {CALLERS_NUMBER}", "5702", text("listed_caller"), text("listed_complaint")],
        ["", "", text("refused_caller"), "Cracks"],
    )
    for _ in range(2):
        post(made.officer, f"{address}imports/", {"file": named_file(text("calls_file"), rows)})
    made.call_file, made.call_draft = Import.objects.filter(kind="calls").order_by("pk")
    control.start(made.call_file, made.officer)
    geodata.finish_jobs()
    made.call_job, made.listed_case = Job.objects.latest("pk"), made.call_file.calls.get().case


def inspections(made, text):
    """Each building has a red and a yellow notice that never saw one another. One is decided."""
    typed = {"licence": text("licence"), "note": text("inspection_note"), "reason": text("why_milder")}
    typed["restrictions"], made.new_uid = text("restrictions"), uuid4()
    for name, latitude in (("disputed", 19.92), ("inspected", 19.914)):
        place = {"uid": str(uuid4()), "name": text(name), "latitude": latitude, "longitude": 99.826}
        rivals = [inspect(made.volunteer, made.response, place, each, **typed) for each in ("red", "yellow")]
        setattr(made, name, rivals[0].building)
    made.inspection, seen = rivals[1], [str(each.uid) for each in rivals]
    choice = {"choice": made.inspection.uid, "seen": seen, "reason": text("why_upheld")}
    post(made.officer, f"/notices/buildings/{made.inspected.uid}/decide/", choice)
    made.inspection_photo, _ = receive_photo(
        made.volunteer, made.inspection.uid, uuid4(), io.BytesIO(PICTURE), text("inspection_caption")
    )


def plans(made, text):
    post(made.manager, "/plans/costs/", {"mend": 9, "strengthen": 25, "rebuild": 120})
    quoted = {"work": "mend", "cost_baht": 400_000, "source": text("quoted_by")}
    post(made.manager, f"/whatif/{made.building.uid}/quotation/", quoted)
    terms = {"aim": "lives", "value_of_life_baht": 20, "discount_percent": 3, "name": text("plan")}
    for millions in (1, 500):
        post(made.manager, "/plans/", terms | {"budget_baht": millions})
    made.plan, made.small_plan = Plan.objects.filter(organisation=made.organisation)


def papers(made, text):
    assert signed_in(made.officer).get(f"/reports/buildings/{made.building.uid}.pdf").status_code == 200
    made.report = IssuedReport.objects.get()
    post(made.officer, "/exports/buildings/archive/")
    geodata.finish_jobs()
    made.job = Job.objects.latest("pk")
    post(made.officer, "/jobs/rescore/")
    made.cancelled = Job.objects.latest("pk")
    cancel(made.cancelled)
    post(made.officer, "/jobs/reports/")
    made.waiting = Job.objects.latest("pk")
    made.waiting_run = queueing.start(made.frame, made.engineer, None, 5)
