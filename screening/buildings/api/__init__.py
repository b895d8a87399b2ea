"""Buildings, surveys, photos and results in the API."""
