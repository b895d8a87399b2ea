"""Surveys, their revisions, photos and results."""
