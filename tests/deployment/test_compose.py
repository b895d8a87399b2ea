import re

import pytest

from tests.deployment.rendering import REQUIRED, ROOT, compose_config, dockerfile, rendered_services

pytestmark = pytest.mark.services


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    return rendered_services(tmp_path_factory.mktemp("compose"))


@pytest.mark.parametrize("missing", REQUIRED)
def test_missing_secret_or_domain_is_refused_by_name(tmp_path, missing):
    result = compose_config(tmp_path, {name: value for name, value in REQUIRED.items() if name != missing})
    assert result.returncode != 0
    assert f"{missing} is missing a value: set it in .env" in result.stderr


def test_only_caddy_publishes_ports(services):
    assert [name for name, service in services.items() if "ports" in service] == ["caddy"]


def test_lasting_services_restart_and_are_checked(services):
    for name in services.keys() - {"migrate"}:
        assert services[name]["restart"] == "unless-stopped", name
        assert "healthcheck" in services[name], name


def test_app_waits_for_the_migration_and_shares_its_data(services):
    for name in ("web", "worker-short", "worker-long"):
        assert services[name]["depends_on"]["migrate"]["condition"] == "service_completed_successfully"
        assert services[name]["volumes"] == services["migrate"]["volumes"]


def test_workers_scale(tmp_path):
    services = rendered_services(tmp_path, SHORT_WORKERS="2", LONG_WORKERS="5")
    assert [services[name]["deploy"]["replicas"] for name in ("worker-short", "worker-long")] == [2, 5]


def test_the_detailed_frame_is_a_build_option(services, tmp_path):
    assert ("ARG", ["DETAILED_FRAME=0"]) in dockerfile()
    assert services["worker-long"]["build"]["args"] == {"DETAILED_FRAME": "0"}
    asked = rendered_services(tmp_path, DETAILED_FRAME="1")
    assert asked["worker-long"]["build"]["args"] == {"DETAILED_FRAME": "1"}


def test_every_example_setting_has_an_effect(tmp_path):
    names = re.findall(r"^# (\w+)=", (ROOT / ".env.example").read_text(), re.MULTILINE)
    values = {name: str(70001 + number) for number, name in enumerate(names)}
    rendered = str(rendered_services(tmp_path, **values))
    assert names
    assert [name for name, value in values.items() if value not in rendered] == []


def test_image_takes_only_what_it_copies_and_does_not_run_as_root():
    steps = list(dockerfile())
    copied = {source for name, words in steps if name == "COPY" for source in words[:-1]}
    assert copied == set(re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    assert dict(steps)["USER"] == ["quakescreen"]
