"""Bridge piers: section capacity and demand-capacity ratios. docs/bridge-method.md explains the method."""
