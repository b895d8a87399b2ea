"""What one earthquake would do to a whole inventory."""
