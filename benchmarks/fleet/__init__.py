"""Shared by the load, faults and restore benchmarks: servers, simulated phones and the audit."""
