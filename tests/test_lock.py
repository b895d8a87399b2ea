"""The locked files agree with pyproject.toml and with each other. bin/lock rewrites them."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
WANTED = {
    "requirements.txt": PROJECT["dependencies"],
    "requirements-frame.txt": PROJECT["optional-dependencies"]["frame"],
    "requirements-test.txt": PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"],
}


def entries(file):
    return (ROOT / file).read_text().replace("\\\n", "").splitlines()


def pins(file):
    locked = [Requirement(entry.split("--hash")[0].strip()) for entry in entries(file)]
    return {(each.name, str(each.specifier).removeprefix("==")) for each in locked}


@pytest.mark.parametrize("file", WANTED)
def test_every_dependency_is_pinned_to_a_version_that_it_allows(file):
    locked = pins(file)
    for wanted in map(Requirement, WANTED[file]):
        versions = [version for name, version in locked if name == canonicalize_name(wanted.name)]
        assert versions and all(version in wanted.specifier for version in versions), wanted


@pytest.mark.parametrize("file", WANTED)
def test_every_pin_has_a_hash_and_no_registry(file):
    assert [entry for entry in entries(file) if "--hash=sha256:" not in entry or "://" in entry] == []


def test_the_product_runs_on_the_versions_that_are_tested():
    assert pins("requirements.txt") | pins("requirements-frame.txt") <= pins("requirements-test.txt")
