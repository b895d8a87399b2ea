"""HTML printed as PDF."""
