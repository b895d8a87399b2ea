"""Totals, map cells and rankings of many buildings."""
