"""Files in and out: importing and exporting buildings and bridges."""
