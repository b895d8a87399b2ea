"""Write a small inventory and read it back."""

import xlsxwriter

from codes.wording import render
from screening.files.reading import Mapping, open_inventory


class Read:
    def __init__(self, path, **mapping):
        with open_inventory(path, Mapping(**mapping)) as inventory:
            self.rows = list(inventory.rows())
            self.notes = " ".join(render(note, "en") for note in inventory.notes)
            assert all(render(note, "th") for note in inventory.notes)
        self.facts = [row.reading.facts for row in self.rows if row.reading]
        self.errors = {row.number: row.refusal.summary() for row in self.rows if row.refusal}

    def column(self, key):
        return [facts.get(key) for facts in self.facts]


def write_workbook(path, rows, finish=None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("List")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        if finish:
            finish(book, sheet)
    return path
