"""The review queue, and a building's history."""
