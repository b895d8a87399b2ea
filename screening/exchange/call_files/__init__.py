"""Import lists of calls from the public."""
