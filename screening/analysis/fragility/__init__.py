"""Fragility curves from the storey model."""
