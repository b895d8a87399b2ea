"""A form for each calculator, and the checks that are saved from them."""
