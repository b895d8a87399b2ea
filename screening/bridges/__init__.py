"""Bridges and the assessment of their piers."""
