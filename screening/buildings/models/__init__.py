from screening.buildings.models.assignments import Assignment, AssignmentQuerySet, Ending
from screening.buildings.models.buildings import (
    METHOD_LEVELS,
    SKIPPED_BY,
    Attached,
    Building,
    Campus,
    ImportBatch,
    LeftOut,
)
from screening.buildings.models.checks import CheckOutcome, SavedCheck
from screening.buildings.models.curation import AuditEntry, AuditKind, Overruling, Removal, RiskLevel
from screening.buildings.models.curves import AdoptedCurves
from screening.buildings.models.follow_ups import FINISHED, FollowUp, FollowUpQuerySet, Stage
from screening.buildings.models.inspections import Danger, Inspection, Notice, Rating, Response
from screening.buildings.models.outlines import Outline, OutlineLevel
from screening.buildings.models.plans import CostRates, Plan, PlannedWork, Quotation
from screening.buildings.models.reports import IssuedReport, ReportKind
from screening.buildings.models.surveys import (
    FORM_VERSION,
    ConflictingVersion,
    Outcome,
    Photo,
    PhotoTag,
    Result,
    Review,
    Revision,
    Source,
    State,
    Survey,
    scored_facts,
)
from screening.buildings.models.tables import ChangedVerdict, TableName, TableSwitch, TableUpload

__all__ = [
    "FINISHED",
    "FORM_VERSION",
    "METHOD_LEVELS",
    "SKIPPED_BY",
    "AdoptedCurves",
    "Assignment",
    "AssignmentQuerySet",
    "Attached",
    "AuditEntry",
    "AuditKind",
    "Building",
    "Campus",
    "ChangedVerdict",
    "CheckOutcome",
    "ConflictingVersion",
    "CostRates",
    "Danger",
    "Ending",
    "FollowUp",
    "FollowUpQuerySet",
    "ImportBatch",
    "Inspection",
    "IssuedReport",
    "LeftOut",
    "Notice",
    "Outcome",
    "Outline",
    "OutlineLevel",
    "Overruling",
    "Photo",
    "PhotoTag",
    "Plan",
    "PlannedWork",
    "Quotation",
    "Rating",
    "Removal",
    "ReportKind",
    "Response",
    "Result",
    "Review",
    "Revision",
    "RiskLevel",
    "SavedCheck",
    "Source",
    "Stage",
    "State",
    "Survey",
    "TableName",
    "TableSwitch",
    "TableUpload",
    "scored_facts",
]
