"""Thailand: its places, seismic hazard, design spectrum and building regulations."""
