"""Bring apps' Thai catalogues up to date with their code: `python -m scripts.update_translations APP ...`

New strings get an empty `msgstr` to fill in; strings no longer used are dropped.
"""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

APPS = Path(__file__).resolve().parent.parent / "screening"
DOMAINS = {"django": (".py", ".html", ".txt"), "djangojs": (".js",)}
KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
HEADER = "# Thai text for quakescreen. The translations are model-written."


def catalogue_path(app: str, domain: str) -> Path:
    return APPS / app / "locale" / "th" / "LC_MESSAGES" / f"{domain}.po"


def strings_in(path: Path) -> Iterator[tuple[str | tuple[str, ...], str | None]]:
    text = path.read_text(encoding="utf-8")
    if path.suffix in (".html", ".txt"):
        # Django turns a template into gettext calls among filler; unindented, that tokenises as Python.
        text = "\n".join(line.strip() for line in templatize(text).splitlines())
    method = "javascript" if path.suffix == ".js" else "python"
    options = {"template_string": True, "parse_template_string": True}
    for _, message, _, context in extract(method, io.BytesIO(text.encode()), KEYWORDS, options=options):
        yield message, context


def updated_catalogue(app: str, domain: str) -> Catalog:
    """Every string that the app uses, with the translation that it already has."""
    path = catalogue_path(app, domain)
    known = read_po(io.BytesIO(path.read_bytes())) if path.exists() else Catalog()
    catalogue = Catalog(locale="th", project="quakescreen", header_comment=HEADER, fuzzy=False)
    for source in sorted((APPS / app).rglob("*")):
        if source.suffix in DOMAINS[domain] and "migrations" not in source.parts:
            for message, context in strings_in(source):
                earlier = known.get(message, context)
                catalogue.add(message, earlier.string if earlier else "", context=context)
    return catalogue


def write_catalogue(catalogue: Catalog, path: Path) -> None:
    body = io.BytesIO()
    write_po(body, catalogue, width=0, no_location=True, omit_header=True)
    # A fixed header: Babel's own has dates, which would change on every run.
    header = (
        f'{HEADER}\nmsgid ""\nmsgstr ""\n"Language: th\\n"\n'
        '"Content-Type: text/plain; charset=utf-8\\n"\n"Plural-Forms: nplurals=1; plural=0;\\n"\n\n'
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def untranslated(catalogue: Catalog) -> list[str]:
    def is_blank(text: str | tuple[str, ...] | list[str] | None) -> bool:
        return not (text if isinstance(text, str) else text and text[0])

    return [str(message.id) for message in catalogue if message.id and is_blank(message.string)]


if __name__ == "__main__":
    from django.conf import settings

    settings.configure()
    for name in sys.argv[1:]:
        for text_domain in DOMAINS:
            if len(updated := updated_catalogue(name, text_domain)):
                write_catalogue(updated, catalogue_path(name, text_domain))
                print(f"{name} {text_domain}: {len(untranslated(updated))} to translate")
