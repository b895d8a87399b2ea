"""Totals, rankings and follow-ups."""
