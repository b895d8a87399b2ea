import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from tests.processes import free_port


def failures(client):
    response = client.get("/readyz")
    assert response.status_code == 503
    return {
        name: outcome for name, outcome in response.json().items() if outcome != "ok" and name != "status"
    }


def test_alive_needs_no_database_https_or_known_host(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    response = client.get("/healthz", headers={"host": "web:8000"})
    assert (response.status_code, response.json()) == (200, {"status": "ok"})


def test_ready_lists_what_it_checked_and_leaves_no_file(client, db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    checked = ["status", "database", "migrations", "storage"] + ["redis"] * bool(settings.REDIS_URL)
    response = client.get("/readyz", headers={"host": "web:8000"})
    assert (response.status_code, response.json()) == (200, dict.fromkeys(checked, "ok"))
    assert list(tmp_path.iterdir()) == []


def test_a_pending_migration_is_named(client, db):
    MigrationRecorder(connection).record_unapplied("sessions", "0001_initial")
    assert failures(client) == {"migrations": "failed"}


def test_redis_down_is_named_without_its_address(client, db, settings):
    settings.REDIS_URL = f"redis://:hunter2@127.0.0.1:{free_port()}/0"
    assert failures(client) == {"redis": "failed"}


@pytest.mark.django_db(transaction=True)
def test_a_missing_database_is_named(client, monkeypatch, tmp_path):
    connection.close()
    with monkeypatch.context() as patch:
        patch.setitem(connection.settings_dict, "NAME", "absent/database")
        assert failures(client) == {"database": "failed", "migrations": "unknown"}
