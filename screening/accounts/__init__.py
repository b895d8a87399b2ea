"""Organisations, people, signing in, and who may do what."""
