"""Readers and writers of spreadsheets and other lists. Not an app: it has no models and no pages."""
