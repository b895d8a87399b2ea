"""The map's optional layers."""
