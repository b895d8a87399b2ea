"""Merging duplicates, deleting buildings and overruling a risk. Each can be undone."""
