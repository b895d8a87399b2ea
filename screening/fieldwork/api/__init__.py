"""What a phone fetches."""
