"""One building's possible works, with their costs and benefits."""
