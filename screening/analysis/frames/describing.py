"""A frame while it is typed: where it started, which inputs are still guesses, and saving it."""

from dataclasses import dataclass
from typing import Any, Self
from uuid import UUID

from django.db import transaction

from codes.errors import Refused
from codes.facts.inputs import Errors
from codes.frame.inputs import FRAME_INPUTS, SITE_KEYS, read_frame
from codes.frame.starting import from_survey
from codes.wording import Message
from screening.accounts.models import User
from screening.analysis.models import FrameVersion, kept_facts_of
from screening.analysis.tools.entries import Entries, read_entries, typed, walk
from screening.buildings.models import Building


@dataclass(frozen=True)
class Start:
    frame: dict[str, Any]
    assumed: list[str]
    notes: list[Message]

    @classmethod
    def of_version(cls, version: FrameVersion) -> Self:
        return cls(version.frame, version.assumed, version.notes)

    @classmethod
    def of_survey(cls, building: Building) -> Self:
        raw, notes = from_survey(building.result.facts if building.result else {})
        frame = read_frame(raw)
        return cls(
            frame, [path for path in _values(typed(FRAME_INPUTS, frame)) if path not in SITE_KEYS], notes
        )

    def still_assumed(self, entries: Entries) -> list[str]:
        """Rows are matched by position, or whole where removing another has moved them up."""
        started = typed(FRAME_INPUTS, self.frame)
        before, assumed = _values(started), set(self.assumed)

        def origin(path: str) -> str:
            if "." not in path:
                return path
            rows, number, key = path.split(".")
            row = entries[rows][int(number) - 1]
            return f"{rows}.{started[rows].index(row) + 1}.{key}" if row in started[rows] else path

        origins = {path: (origin(path), value) for path, value in _values(entries).items()}
        return [path for path, (was, value) in origins.items() if was in assumed and before.get(was) == value]


def _values(entries: Entries) -> dict[str, str]:
    return {
        path: holder[fact.key]
        for path, fact, holder in walk(FRAME_INPUTS, entries)
        if fact.kind != "objects" and holder[fact.key]
    }


def read(entries: Entries) -> dict[str, Any]:
    """A clean frame. Raises `Refused` with every field's error, not only those that could not be read."""
    errors: Errors = {}
    inputs = read_entries(FRAME_INPUTS, entries, errors)
    try:
        frame = read_frame(inputs)
    except Refused as refused:
        raise Refused(refused.errors | errors) from None
    if errors:
        raise Refused(errors)
    return frame


@transaction.atomic
def save(building: Building, user: User, described: Start, revision_uid: UUID | None) -> FrameVersion:
    """Saving the latest version again, as a double click does, gives that version."""
    Building.objects.select_for_update(no_key=True).values_list("pk").get(pk=building.pk)
    latest = building.frames.order_by("number").last()
    kept = kept_facts_of(building)
    if latest and (latest.frame, latest.revision_uid, latest.kept_facts) == (
        described.frame,
        revision_uid,
        kept,
    ):
        return latest
    return building.frames.create(
        number=latest.number + 1 if latest else 1,
        revision_uid=revision_uid,
        kept_facts=kept,
        frame=described.frame,
        assumed=described.assumed,
        notes=described.notes,
        author_name=str(user),
    )
