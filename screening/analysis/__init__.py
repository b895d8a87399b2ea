"""An engineer's work on a building: simulations, checks and trials."""
