import pytest

from config import environment
from config.content_policy import tile_sources


def policy(response):
    directives = [each.split() for each in response["Content-Security-Policy"].split(";")]
    return {name: set(sources) for name, *sources in directives}


@pytest.mark.parametrize(
    "path",
    ["/", "/buildings/", "/nowhere/", "/api/v1/buildings/", "/static/common/logo.svg", "/healthz", "/field/"],
)
def test_every_kind_of_response_forbids_inline_code_and_framing(client, client_of, surveyor, path):
    for visitor in (client, client_of(surveyor)):
        found = policy(visitor.get(path))
        assert found["script-src"] == found["style-src"] == found["form-action"] == {"'self'"}
        assert found["default-src"] == found["frame-ancestors"] == found["base-uri"] == {"'none'"}


def test_only_the_field_pages_show_blobs_and_only_the_worker_fetches_tiles(client_of, surveyor, settings):
    settings.TILE_URL, tiles = "https://{s}.tiles.example/{z}/{x}/{y}.png?key=k", "https://*.tiles.example"
    get = client_of(surveyor).get
    assert policy(get("/map/"))["img-src"] == {"'self'", "data:", tiles}
    assert policy(get("/field/pages/th/form.html"))["img-src"] == {"'self'", "data:", "blob:", tiles}
    assert policy(get("/field/"))["connect-src"] == {"'self'"}
    assert policy(get("/field/service-worker.js"))["connect-src"] == {"'self'", tiles}


@pytest.mark.parametrize(
    ("template", "sources"),
    [
        ("", []),
        ("/tiles/{z}/{x}/{y}.png", []),
        ("http://tiles.example:8080/{z}", ["http://tiles.example:8080"]),
        ("https://mt{s}.tiles.example/{z}", ["https://*.tiles.example"]),
        ("//tiles.example/{z}", ["tiles.example"]),
    ],
)
def test_the_tile_host_is_read_from_its_template(template, sources):
    assert tile_sources(template) == sources


@pytest.mark.parametrize("template", ["https://a.example; script-src *", "https://{s}/", "ftp://a.example/"])
def test_a_tile_address_that_no_policy_can_name_stops_the_start(template, monkeypatch, capsys):
    monkeypatch.setenv("QUAKESCREEN_TILE_URL", template)
    with pytest.raises(SystemExit):
        environment.tile_url()
    assert "QUAKESCREEN_TILE_URL" in capsys.readouterr().err
