"""The page frame, the theme and the display helpers that every app shares."""
