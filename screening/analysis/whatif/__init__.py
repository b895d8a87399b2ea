"""Try changes on a building without saving them."""
