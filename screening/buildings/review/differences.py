"""Before-and-after rows, in the reader's language."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from codes.facts import FACTS
from codes.facts.display import NO, UNKNOWN, YES
from codes.methods import METHODS
from codes.methods.method import LEVELS
from screening.buildings.conflicts import (
    Difference,
    answer_differences,
    answers_of,
    fact_differences,
    visit_differences,
)
from screening.buildings.models import Notice, Photo, Result, Revision
from screening.core.language import current_language

NOTHING = "–"


@dataclass(frozen=True)
class PhotoChange:
    title: str
    sides: tuple[Photo | None, Photo | None]  # before, after


def photo_changes(before: Revision, after: Revision) -> list[PhotoChange]:
    """Between two revisions of one survey. Two surveys share no photos, so there is nothing to compare."""
    if before.survey_id != after.survey_id:
        return []
    changes = []
    for photo in after.survey.photos.all():
        old, new = (
            photo.as_in(each.number) if photo.is_in(each.number) else None for each in (before, after)
        )
        if old and new:
            if (old.tag, old.caption) != (new.tag, new.caption):
                changes.append(PhotoChange(_("Photo relabelled"), (old, new)))
        elif old or new:
            changes.append(PhotoChange(_("Photo removed") if old else _("Photo added"), (old, new)))
    return changes


def result_differences(before: Result, after: Result) -> list[Difference]:
    """The answers that changed, then what that did to the scores and the verdict."""
    rows = answer_differences(answers_of(before.revision), answers_of(after.revision))
    if before.revision.survey_id == after.revision.survey_id:
        rows += visit_differences(answers_of(before.revision), answers_of(after.revision))
    rows += [
        (method.title.text(current_language()), _score(name, before), _score(name, after))
        for name, method in METHODS.items()
    ]
    return [row for row in rows if row[1] != row[2]] + differences(_verdict(before), _verdict(after))


def differences(before: dict[str, Any], after: dict[str, Any]) -> list[Difference]:
    """Compare the values of an `AuditEntry`. A key that has no wording is still shown, as it was stored."""
    others = [key for key in before | after if key not in FACTS and before.get(key) != after.get(key)]
    labels = _labels()
    return fact_differences(before, after) + [
        (labels.get(key, key), _value(key, before.get(key)), _value(key, after.get(key))) for key in others
    ]


def _verdict(result: Result) -> dict[str, Any]:
    return {key: getattr(result, key) for key in ("risk_level", "detailed_evaluation", "edition")}


def _score(name: str, result: Result) -> str:
    scored = result.screened["methods"].get(name, {})
    if scored.get("status") != "scored":
        return NOTHING
    score = METHODS[name].shown(scored["score"])
    return f"{score} ({_value('risk_level', scored['level'])})" if scored.get("level") else score


def _labels() -> dict[str, str]:
    return {
        "risk_level": _("Overall risk"),
        "detailed_evaluation": _("Needs a detailed evaluation"),
        "edition": _("Edition of the tables"),
        "notice": _("Notice"),
        "deleted": _("Deleted"),
        "duplicate": _("Duplicate"),
        "merged_into": _("Merged into"),
        "surveys": _("Number of surveys"),
    }


def _value(key: str, value: Any) -> str:
    language = current_language()
    if isinstance(value, bool):
        return (YES if value else NO).text(language)
    if value is None and key == "detailed_evaluation":
        return UNKNOWN.text(language)
    if value in (None, "", []):
        return NOTHING
    if key == "notice":
        return str(Notice(value).label)
    if key.endswith("level") and value in LEVELS:
        return LEVELS[value].text(language)
    return "; ".join(map(str, value)) if isinstance(value, list) else str(value)
