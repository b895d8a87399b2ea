"""A response to an earthquake, as its office sees it: the board and the evening report."""
