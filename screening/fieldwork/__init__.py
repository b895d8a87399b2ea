"""Sending surveyors out, and the app on their phones."""
