"""What the devices sent and what the server acknowledged, kept outside the server. Plain JSON values."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Ledger:
    # By the revision's uid: the body, with the survey's uid.
    revisions: dict[str, dict[str, Any]] = field(default_factory=dict)
    # By the inspection's uid: the body, and its sender's uid as "inspector".
    inspections: dict[str, dict[str, Any]] = field(default_factory=dict)
    # By the photo's uid: its survey's or inspection's.
    photos: dict[str, str] = field(default_factory=dict)
    # What must exist: revisions with the risk level that was reported, photos with the checksum, and jobs.
    acknowledged_revisions: dict[str, str] = field(default_factory=dict)
    acknowledged_photos: dict[str, str] = field(default_factory=dict)
    acknowledged_jobs: list[str] = field(default_factory=list)
    acknowledged_inspections: list[str] = field(default_factory=list)
    acknowledged_calls: dict[str, str] = field(default_factory=dict)  # by ticket: its case's uid
