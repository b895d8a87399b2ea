"""Opening and closing the response to an earthquake, and its volunteers."""
