"""A tool's form as a browser without scripts would send it."""

from html.parser import HTMLParser


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select, self.area = {}, None, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name, kind = given.get("name"), given.get("type")
        if tag == "input" and name and kind != "file" and (kind != "checkbox" or "checked" in given):
            self.values[name] = given.get("value", "")
        elif tag == "select":
            self.select, self.values[name] = name, ""
        elif tag == "option" and "selected" in given:
            self.values[self.select] = given["value"]
        elif tag == "textarea":
            self.area = name

    def handle_data(self, text):
        if self.area:
            self.values[self.area], self.area = text.removeprefix("\n"), None


def values_of(response):
    form = _Form()
    form.feed(response.text.partition("<main")[2])
    return form.values
