"""Upload, preview, import and undo a list. `kinds` says what each kind of list supplies."""
