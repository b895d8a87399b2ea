import re

import pytest

from scripts.update_translations import APPS, DOMAINS, untranslated, updated_catalogue

CATALOGUES = [(app.parent.name, domain) for app in sorted(APPS.glob("*/__init__.py")) for domain in DOMAINS]


def placeholders(text):
    return set(re.findall(r"%\(\w+\)|\{\w+\}", text if isinstance(text, str) else text[-1]))


@pytest.mark.parametrize(("app", "domain"), CATALOGUES)
def test_every_string_has_thai_with_the_same_placeholders(app, domain):
    catalogue = updated_catalogue(app, domain)
    assert untranslated(catalogue) == []
    assert [m.id for m in catalogue if m.id and placeholders(m.id) != placeholders(m.string)] == []
