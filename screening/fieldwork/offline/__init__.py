"""The survey form, drawn in the browser."""
