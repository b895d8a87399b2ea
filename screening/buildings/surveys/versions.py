"""What each version of the form demands. A survey is judged by the version that it was written in."""

from codes.errors import Refused
from codes.facts import Facts
from codes.wording import phrase

# By version, groups of facts of which at least one must be stated. Phones hold surveys for weeks,
# so never change or remove a released version: add one.
REQUIRED: dict[int, tuple[tuple[str, ...], ...]] = {
    1: (("name", "reference"),),
    2: (("name", "reference"),),
}
FORM_VERSION = max(REQUIRED)

UNKNOWN_VERSION = phrase(
    "survey.unknown_version",
    "This server does not know version {version} of the form. Keep the survey, and tell your officer.",
)
NEEDED = phrase("survey.needed", "This answer is needed.")


def check_version(version: int) -> None:
    if version not in REQUIRED:
        raise Refused.field("form_version", UNKNOWN_VERSION(version=version))


def check_findable(version: int, facts: Facts) -> None:
    """From version 2, even a visit that brought no survey must say which new building it was to."""
    if version >= 2 and facts.keys().isdisjoint(("name", "reference", "latitude")):
        raise Refused.field("name", NEEDED())


def check_required(version: int, facts: Facts) -> None:
    if missing := [group[0] for group in REQUIRED[version] if facts.keys().isdisjoint(group)]:
        raise Refused({key: [NEEDED()] for key in missing})
