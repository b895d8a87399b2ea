"""Bridge piers: section capacity and demand-capacity ratios. docs/methods/piers.md explains the method."""
