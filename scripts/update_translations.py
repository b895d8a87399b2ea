"""Bring the Thai catalogue up to date with the code: `python -m scripts.update_translations`

New strings get an empty `msgstr` to fill in; strings no longer used are dropped.
"""

import io
import os
import pkgutil
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path

import django
from babel.messages.catalog import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

from codes.translations import LOCALE
from codes.wording import Phrase, declared_phrases

ROOT = Path(__file__).resolve().parent.parent
# Scripts have a file of their own, because every phone downloads all of it.
DOMAINS = {
    "django": ("screening/**/*.py", "templates/**/*.html", "templates/**/*.txt"),
    "djangojs": ("static/**/*.js",),
}
KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
HEADER = "# Thai text for quakescreen. The translations are model-written."

Text = tuple[str | tuple[str, ...], str | None]  # the English, and its context


def catalogue_path(domain: str) -> Path:
    return LOCALE / "th" / "LC_MESSAGES" / f"{domain}.po"


def strings_in(path: Path) -> Iterator[Text]:
    text = path.read_text(encoding="utf-8")
    if path.suffix in (".html", ".txt"):
        # Django turns a template into gettext calls among filler; unindented, that tokenises as Python.
        text = "\n".join(line.strip() for line in templatize(text).splitlines())
    elif "gettext" not in text:
        return
    method = "javascript" if path.suffix == ".js" else "python"
    options = {"template_string": True, "parse_template_string": True}
    for _, message, _, context in extract(method, io.BytesIO(text.encode()), KEYWORDS, options=options):
        yield message, context


def all_phrases() -> list[Phrase]:
    """Found by importing every module, because many phrases are built from tables."""
    for package in ("codes", "screening"):
        for module in pkgutil.walk_packages([str(ROOT / package)], f"{package}."):
            import_module(module.name)
    return declared_phrases()


def updated_catalogue(domain: str) -> Catalog:
    """Every string in use, with the translation that it already has."""
    known = read_po(io.BytesIO(catalogue_path(domain).read_bytes()))
    texts = {text for pattern in DOMAINS[domain] for path in ROOT.glob(pattern) for text in strings_in(path)}
    if domain == "django":
        texts |= {(each.en, each.key) for each in all_phrases()}
    catalogue = Catalog(locale="th", project="quakescreen", header_comment=HEADER, fuzzy=False)
    for message, context in sorted(texts, key=_order):
        earlier = known.get(message, context)
        is_same = earlier and earlier.pluralizable != isinstance(message, str)
        catalogue.add(message, earlier.string if earlier and is_same else "", context=context)
    return catalogue


def _order(text: Text) -> tuple[str, str, bool]:
    """Where a string is used both with and without a plural, the plural form comes first and is kept."""
    message, context = text
    return context or "", message if isinstance(message, str) else message[0], isinstance(message, str)


def write_catalogue(catalogue: Catalog, path: Path) -> None:
    body = io.BytesIO()
    write_po(body, catalogue, width=0, no_location=True, omit_header=True)
    # A fixed header: Babel's own has dates, which would change on every run.
    header = (
        f'{HEADER}\nmsgid ""\nmsgstr ""\n"Language: th\\n"\n'
        '"Content-Type: text/plain; charset=utf-8\\n"\n"Plural-Forms: nplurals=1; plural=0;\\n"\n\n'
    )
    path.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def untranslated(catalogue: Iterable[Message]) -> list[str]:
    def is_blank(text: str | tuple[str, ...] | list[str] | None) -> bool:
        return not (text if isinstance(text, str) else text and text[0])

    return [str(message.id) for message in catalogue if message.id and is_blank(message.string)]


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    for text_domain in DOMAINS:
        updated = updated_catalogue(text_domain)
        write_catalogue(updated, catalogue_path(text_domain))
        print(f"{catalogue_path(text_domain).relative_to(ROOT)}: {len(untranslated(updated))} to translate")
