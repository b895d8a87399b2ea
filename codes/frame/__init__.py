"""The detailed frame model, on OpenSeesPy. `codes.frame.analysis` lists the steps of a full analysis."""

from codes.frame.process import available

__all__ = ["available"]
