"""Many bridges at once: the ranking, and the comparison by region and design period."""
