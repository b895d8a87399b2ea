"""Lists written as files."""
