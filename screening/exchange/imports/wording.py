from codes.wording import phrase

ALREADY_IMPORTED = phrase(
    "imports.already_imported", "This file has been imported. To import it again, upload it again."
)
NOTHING_TO_UNDO = phrase("imports.nothing_to_undo", "Only a finished import can be undone, and only once.")
UNDO_LATER_FIRST = phrase(
    "imports.undo_later_first", "Undo {name} first: it came later, and may name the same records."
)
NO_GOOD_ROW = phrase("imports.no_good_row", "The file has no row that can be imported.")
INTERRUPTED = phrase(
    "imports.interrupted",
    "The import stopped before its end, so nothing was changed. It is safe to run it again.",
)
LOCK_LOST = phrase(
    "imports.turn_lost", "This work stalled, and another import took over. Nothing was changed: run it again."
)
AMBIGUOUS = phrase(
    "imports.ambiguous",
    "Stored buildings have the same name, district and subdistrict ({references}), and it is unclear which "
    "this row means. In a reference column, give that building's reference, or a new one for a new building.",
)
NAMESAKES = phrase(
    "imports.namesakes",
    "Rows that share a name, district and subdistrict with another and were kept as separate records: "
    "{count:,}. The first are rows {rows}.",
)
FIELD_SURVEY_STANDS = phrase(
    "imports.field_survey_stands",
    "Updated rows whose building has a field survey: {count:,}. Only their desk records change.",
)
IMPORTED = phrase(
    "imports.imported", "{added:,} added, {updated:,} updated, {unchanged:,} unchanged, {refused:,} refused"
)
UNDONE = phrase(
    "imports.undone",
    "Undone: {removed:,} removed, {restored:,} restored, {spared:,} kept because of later work or imports.",
)
REFERENCE_TAKEN = phrase(
    "imports.reference_taken",
    "A field survey took one of the file's references during the import. Nothing was changed: run it again.",
)
