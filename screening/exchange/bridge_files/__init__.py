"""Import and export lists of bridges."""
