"""Many buildings at once: the map, the dashboard and reports."""
