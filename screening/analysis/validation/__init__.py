"""The scores compared with real damage."""
