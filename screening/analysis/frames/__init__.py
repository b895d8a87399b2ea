"""A building as a detailed OpenSees frame."""
