"""Spend a budget on works: make, keep, compare, print and accept plans."""
