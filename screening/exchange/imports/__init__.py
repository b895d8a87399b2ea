"""Upload, preview, import and undo a list of buildings."""
