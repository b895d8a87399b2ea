"""Inspections after an earthquake, and the notice that stands."""
