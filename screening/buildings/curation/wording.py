from codes.wording import Message, phrase
from screening.buildings.curation.kinship import kept_for
from screening.buildings.models import Building

NO_REASON = phrase("curation.no_reason", "Give a reason.")
ITSELF = phrase("curation.itself", "Choose two different buildings.")
GONE = phrase("curation.gone", "{reference} has been merged or deleted meanwhile.")
UNLIKE = phrase("curation.unlike", "A record of a whole campus cannot be merged with a single building.")
UNSCORED = phrase("curation.unscored", "This building has no current survey to overrule.")
CHANGED = phrase(
    "curation.changed", "The building's survey changed while you were reading it. Read the new one first."
)
NO_LEVEL = phrase("curation.no_level", "Choose high, medium or low.")
SAME_LEVEL = phrase("curation.same_level", "The methods already give this level.")
DAMAGED = phrase(
    "curation.damaged", "Severe damage keeps the risk high until a later survey records a milder state."
)
POSTED = phrase(
    "curation.posted", "The building's notice rules this level out, until a reinspection lifts it."
)
REFERENCE_MERGED = phrase(
    "curation.reference_merged",
    "The building {reference} was merged into {kept}. Use that building or another reference, "
    "or ask an officer to undo the merge.",
)
REFERENCE_DELETED = phrase(
    "curation.reference_deleted",
    "The building {reference} was deleted. Ask an officer to restore it, or use another reference.",
)


def why_removed(building: Building) -> Message | None:
    """A message that says the building was merged or deleted, or None if it was neither."""
    if building.merged_into_id:
        return REFERENCE_MERGED(reference=building.reference, kept=kept_for(building).reference)
    return REFERENCE_DELETED(reference=building.reference) if building.deleted_at else None
