"""One archive of everything stored, and the way back from it."""
