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
IMPORTED = phrase(
    "imports.imported", "{added:,} added, {updated:,} updated, {unchanged:,} unchanged, {refused:,} refused"
)
UNDONE = phrase(
    "imports.undone",
    "Undone: {removed:,} removed, {restored:,} restored, {spared:,} kept because of later work or imports.",
)
OVERTAKEN = phrase(
    "imports.overtaken", "Someone changed one of these records meanwhile. Nothing was changed: run it again."
)
EXPIRED = phrase("bridge_files.expired", "The file is no longer kept. Upload it again.")
DOUBTFUL = phrase("imports.doubtful", "Accepted, but check ({count:,}): rows {rows}.")
