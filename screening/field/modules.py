"""Every script that a page's module imports, so that the page can ask for them all at once."""

import re
from pathlib import Path
from posixpath import dirname, join, normpath

from django.contrib.staticfiles import finders

# Only `import … from`: a module behind `import()` waits until it is wanted.
_STATIC_IMPORT = re.compile(r'^import\b[^;]*?"(\.[^"]+)";', re.MULTILINE)


def imported_by(*entries: str) -> list[str]:
    """Names under /static/. Left to itself, a browser finds them one level of imports at a time."""
    found = list(entries)
    for name in found:
        source = Path(str(finders.find(name))).read_text(encoding="utf-8")
        imports = (normpath(join(dirname(name), target)) for target in _STATIC_IMPORT.findall(source))
        found += [each for each in dict.fromkeys(imports) if each not in found]
    return found[len(entries) :]
