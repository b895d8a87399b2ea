import re
import subprocess
import sys

import pytest

from scripts.update_translations import DOMAINS, ROOT, all_phrases, untranslated, updated_catalogue


def placeholders(text):
    return set(re.findall(r"%\(\w+\)|\{\w+\}", text if isinstance(text, str) else text[-1]))


@pytest.mark.parametrize("domain", DOMAINS)
def test_every_string_has_thai_with_the_same_placeholders(domain):
    """A phrase's placeholders follow another rule, in codes/test_wording.py."""
    catalogue, keys = updated_catalogue(domain), {each.key for each in all_phrases()}
    messages = [each for each in catalogue if each.id and not (each.context or "").startswith("test")]
    assert untranslated(messages) == []
    plain = [each for each in messages if each.context not in keys]
    assert [each.id for each in plain if placeholders(each.id) != placeholders(each.string)] == []


def test_the_engineering_speaks_thai_without_django():
    program = (
        "import sys; sys.modules['django'] = None; from codes.facts import FACTS;"
        "sys.exit(FACTS['reference'].label.text('th') != 'รหัสอาคาร')"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0
