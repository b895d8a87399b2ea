from screening.analysis.models.fragility import EARTHQUAKES, STATES, FragilityRun, Simulation
from screening.analysis.models.frames import (
    FrameAnalysis,
    FrameRun,
    FrameVersion,
    current_revision,
    kept_facts_of,
)
from screening.analysis.models.motions import GroundMotion, MotionSuite, fingerprint
from screening.analysis.models.validation import DamageComparison

__all__ = [
    "EARTHQUAKES",
    "STATES",
    "DamageComparison",
    "FragilityRun",
    "FrameAnalysis",
    "FrameRun",
    "FrameVersion",
    "GroundMotion",
    "MotionSuite",
    "Simulation",
    "current_revision",
    "fingerprint",
    "kept_facts_of",
]
