"""Buildings, all that is recorded about them, and the one summary that follows from it."""
