import io
from zipfile import ZipFile

from pypdf import PdfReader

from codes.wording import render
from screening.buildings.jobs import RESCORE
from screening.buildings.models import Building, Result, Revision
from screening.core.jobs.control import submit
from screening.portfolio.reports.jobs import REPORTS_ZIP
from tests.cast import make_building
from tests.workers import run_here


def make_stale(building):
    """As if older tables had given another level."""
    old = building.result.screened
    stale = old | {"edition": "older", "risk": old["risk"] | {"level": "unknown"}}
    result = Result.holding(stale, building.result.revision_id, {})
    result.save()
    Building.objects.filter(pk=building.pk).update(result=result, risk_level="unknown")
    return building


def rescored(user, query=""):
    return run_here(submit(RESCORE, user, {"query": query}, 1))


def test_rescoring_twice_gives_one_set_of_results(organisation, officer, outsider):
    assert make_building(organisation, storeys=2.5).result.revision.warnings
    building = make_building(organisation)
    level = building.risk_level
    make_stale(building)
    untouched = [
        make_stale(make_building(outsider.organisation)),
        make_stale(make_building(organisation, use=None)),
    ]
    before = Result.objects.count()
    for changed in (1, 0):
        summary = rescored(officer, "use=school").summary
        assert (summary["checked"], summary["renewed"], summary["moved"]) == (2, changed, changed)
        assert Result.objects.count() == before + 1
    assert Building.objects.get(pk=building.pk).risk_level == level != "unknown"
    assert [Building.objects.get(pk=each.pk).result.edition for each in untouched] == ["older", "older"]


def test_a_building_that_cannot_be_scored_is_listed(organisation, officer):
    broken, _ = (make_stale(make_building(organisation, reference=name)) for name in "AB")
    Revision.objects.filter(survey=broken.survey).update(
        facts={"storeys": "many", "building_type": "C3", "district": "5701", "province": "57"}
    )
    job = rescored(officer)
    assert (job.summary["renewed"], [each["reference"] for each in job.problems]) == (1, ["A"])


def test_the_zip_has_safe_distinct_names_and_lists_what_failed(organisation, manager):
    for reference in ("../ก/1", "ก 1"):
        make_building(organisation, reference=reference)
    broken = make_building(organisation, reference="broken")
    Result.objects.filter(pk=broken.result_id).update(packed=b"damaged")
    job = run_here(submit(REPORTS_ZIP, manager, {"query": "", "language": "en"}, 3))
    assert render(job.summary, "en") == "Reports in the ZIP: 2 of 3."
    with job.output.open() as file, ZipFile(file) as archive:
        names = archive.namelist()
        assert names == ["0001-quakescreen-ก-1-en.pdf", "0002-quakescreen-ก-1-en.pdf", "MISSING.txt"]
        assert "../ก/1" in PdfReader(io.BytesIO(archive.read(names[0]))).pages[0].extract_text()
        assert archive.read("MISSING.txt") == b"broken: the report could not be made.\n"


def test_a_zip_of_no_reports_fails(building, manager):
    Result.objects.update(packed=b"damaged")
    job = run_here(submit(REPORTS_ZIP, manager, {"query": "", "language": "th"}, 1))
    assert (job.state, job.output.name) == ("failed", "")
