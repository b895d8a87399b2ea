"""Receiving inspections from phones."""
