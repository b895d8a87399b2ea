"""Fault traces and landslide zones, and how near a site is to them."""
