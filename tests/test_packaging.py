"""An installed copy serves the app from outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest

from tests.cast import ROOT
from tests.processes import free_port, running, wait_for_page

UV = [sys.executable, "-m", "uv", "--quiet"]


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture
def repository(tmp_path):
    """The working tree as a fresh repository: no compiled catalogue or other ignored file."""
    copy = tmp_path / "source"
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split(
        "\0"
    ):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
        run(*git, *arguments, cwd=copy)
    return copy


def install(requirement, environment):
    """Only quakescreen is installed; its dependencies are borrowed from the tests' own environment."""
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(
        *UV,
        "pip",
        "install",
        "--python",
        environment,
        "--offline",
        "--no-deps",
        "--no-build-isolation",
        requirement,
    )


def built_wheel(repository):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", cwd=repository)
    return next(repository.glob("dist/*.whl"))


@pytest.mark.parametrize("source", [built_wheel, lambda path: f"git+{path.as_uri()}"], ids=["wheel", "git"])
def test_an_installed_copy_has_templates_static_files_tables_and_translations(repository, tmp_path, source):
    install(source(repository), tmp_path / "environment")
    command, port = tmp_path / "environment/bin/quakescreen", free_port()
    environment = {"PATH": os.environ["PATH"], "PORT": str(port), "QUAKESCREEN_DATA": str(tmp_path / "data")}
    elsewhere = {"cwd": tmp_path, "env": environment | {k: v for k, v in os.environ.items() if "DYLD" in k}}
    shutil.copy(ROOT / "screening/exchange/chiang-rai.csv", tmp_path)
    shutil.rmtree(repository)

    with running([command, "serve"], tmp_path / "log", **elsewhere):
        site = f"http://127.0.0.1:{port}"
        assert "ข้ามไปยังเนื้อหา" in wait_for_page(f"{site}/accounts/sign-in/", language="th")
        assert "<svg" in wait_for_page(f"{site}/static/field/drawings/C3.svg")
        link = re.search(r"http://localhost:\d+(/accounts/\S+)", (tmp_path / "log").read_text())[1]
        assert 'type="password"' in wait_for_page(site + link)
    assert "7 added" in run(command, "import_inventory", "chiang-rai.csv", **elsewhere)
    run(command, "report", "School01", "school.pdf", **elsewhere)
    assert (tmp_path / "school.pdf").read_bytes().startswith(b"%PDF")
