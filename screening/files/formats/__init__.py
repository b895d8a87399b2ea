"""Files as tables of text. Nothing here knows what the rows describe."""
