"""Calls from the public, and the queue of buildings to inspect."""
