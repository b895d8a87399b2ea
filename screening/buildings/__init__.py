"""Buildings and campuses: the list and each building's page."""
