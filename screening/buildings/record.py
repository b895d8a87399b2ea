"""Which survey, revision and result of a building a page or a report shows."""

import uuid
from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import Http404
from django.shortcuts import get_object_or_404

from screening.accounts.access import SignedInRequest
from screening.buildings.models import Building, Outcome, Photo, PhotoTag, Result, Revision, Survey


@dataclass(frozen=True)
class Record:
    building: Building
    survey: Survey
    revision: Revision
    result: Result

    @property
    def is_current(self) -> bool:
        return self.result.pk == self.building.result_id

    @property
    def name(self) -> str:
        return self.result.facts.get("name") or str(self.building)

    @property
    def query(self) -> str:
        """The query string that selects this record again."""
        return urlencode({"survey": self.survey.uid, "revision": self.revision.number})

    def photos(self) -> list[Photo]:
        """This revision's photos, with the front view first."""
        photos = self.survey.photos_in(self.revision.number)
        return sorted(photos, key=lambda photo: photo.tag != PhotoTag.FRONT)


def find_record(building: Building, survey_uid: uuid.UUID | None = None, number: int | None = None) -> Record:
    """By default the current survey's last revision. Raises ObjectDoesNotExist."""
    if survey_uid:
        survey = building.surveys.get(uid=survey_uid)
    else:
        # With only ended visits or surveys sent back, a building has no current one and still needs a page.
        surveyed = building.surveys.filter(outcome=Outcome.SURVEYED)
        survey = (
            building.survey or surveyed.order_by("surveyed_on", "pk").last() or building.surveys.latest("id")
        )
    revision = survey.latest_revision() if number is None else survey.revisions.get(number=number)
    return Record(building, survey, revision, revision.latest_result())


def requested_record(request: SignedInRequest, uid: uuid.UUID) -> Record:
    """The record that `?survey=UID&revision=N` names, if the user may see its building."""
    buildings = Building.objects.visible_to(request.user).select_related("survey", "campus", "organisation")
    building = get_object_or_404(buildings, uid=uid)
    survey, revision = request.GET.get("survey"), request.GET.get("revision")
    try:
        survey_uid = uuid.UUID(survey) if survey else None
        number = int(revision) if revision else None
    except ValueError:
        raise Http404 from None
    try:
        return find_record(building, survey_uid, number)
    except (Survey.DoesNotExist, Revision.DoesNotExist):
        raise Http404 from None
