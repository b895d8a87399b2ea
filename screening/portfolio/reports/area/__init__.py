"""The report on the buildings that a filter selects."""
