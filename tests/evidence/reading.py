"""Read a reply as the program that opens it would, and fail if typed text has become anything else."""

import ast
import csv
import io
import json
import re
import zipfile
from email.message import Message
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
from pypdf import PdfReader

# A formula, a way out of each kind of quoting, an element, an entity and a new line.
PLANTED = """=1+1" x-on="' x-on='</script></textarea><x-in>&lt;]]>\n;,"""


def planted(field):
    return f"{PLANTED}[{field}]"


def squeezed(text):
    return "".join(text.split())


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.texts, self.is_json = [], False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        assert tag != "x-in", "text became an element"
        assert "x-on" not in dict(attributes), f"text became an attribute of <{tag}>"
        self.is_json = ("type", "application/json") in attributes
        self.texts += [value for _, value in attributes if value]

    def handle_data(self, data):
        self.texts += strings_in(json.loads(data)) if self.is_json else [data]
        self.is_json = False


def strings_in(value):
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return [text for each in value for text in strings_in(each)]
    return [value] if isinstance(value, str) else []


def from_csv(data):
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))
    cells = [cell for row in rows for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith("=")], "text became a formula"
    assert not [row for row in rows if row and row[0].startswith(";")], "text became a row"
    return cells


def from_xlsx(data):
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" and "1+1" in cell.value], "a formula"
    return [cell.value for cell in cells if isinstance(cell.value, str)]


def from_xml(data):
    texts = []
    for element in ElementTree.fromstring(data).iter():
        assert not element.tag.endswith("x-in") and "x-on" not in element.attrib, "text became XML"
        # Google Earth shows a KML description as HTML.
        is_html = "kml" in element.tag and element.tag.endswith("}description")
        texts += Page(element.text or "").texts if is_html else [element.text or ""]
        texts += element.attrib.values()
    return texts


def from_pdf(data):
    document = PdfReader(io.BytesIO(data))
    return ["".join(page.extract_text() for page in document.pages), document.metadata.title or ""]


def from_zip(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        assert not [name for name in names if set(name) & set('<>"\n\\') or ".." in name.split("/")]
        return [text for name in names for text in texts_of_file(name, archive.read(name))]


def from_python(data):
    """Text may stand in a string or a comment. Anywhere else, it does not parse."""
    nodes = ast.walk(ast.parse(data))
    return [data.decode(), *(n.value for n in nodes if isinstance(n, ast.Constant) and type(n.value) is str)]


def from_json(data):
    return strings_in(json.loads(data))


def from_plain(data):
    return [data.decode()]


READERS = {
    "html": lambda data: Page(data.decode()).texts,
    "csv": from_csv,
    "xlsx": from_xlsx,
    "pdf": from_pdf,
    "zip": from_zip,
    "py": from_python,
    "jsonl": lambda data: [text for line in data.splitlines() for text in from_json(line)],
    **dict.fromkeys(("xml", "kml"), from_xml),
    **dict.fromkeys(("json", "geojson"), from_json),
    **dict.fromkeys(("txt", "md", "ini", "javascript", "openapi"), from_plain),
    **dict.fromkeys(("jpg", "jpeg"), lambda data: []),
}


def texts_of_file(name, data):
    return READERS[re.split(r"[./+]", name)[-1]](data)


def file_name(reply):
    header = Message()
    header["Content-Disposition"] = reply.get("Content-Disposition", "")
    return header.get_filename()


def text_of(reply):
    """Without white space, which pages and PDFs are free to change."""
    if not reply.data:
        return ""
    return squeezed(
        "".join(texts_of_file(file_name(reply) or reply["Content-Type"].split(";")[0], reply.data))
    )
