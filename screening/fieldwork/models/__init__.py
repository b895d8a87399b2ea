from screening.fieldwork.models.calls import Call, Case
from screening.fieldwork.models.outbox import OutboxUpload, OutboxUploadQuerySet, Taken
from screening.fieldwork.models.volunteers import Volunteer

__all__ = ["Call", "Case", "OutboxUpload", "OutboxUploadQuerySet", "Taken", "Volunteer"]
