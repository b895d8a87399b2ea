"""The product's settings with one more route: a view that only stores what it is sent."""
