"""An organisation's own scoring tables."""
