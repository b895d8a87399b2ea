"""The tables as a set of migrations leaves them, which may be older than the code's own models."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model, QuerySet

Migration = tuple[str, str]
Models = dict[str, type[Model]]

# Never saved. `jobs.worker` is `core.worker` in a database that has not been upgraded yet.
TRANSIENT = {
    "sessions.session",
    "accounts.visitcount",
    "core.worker",
    "jobs.worker",
    "axes.accessattempt",
    "axes.accessattemptexpiration",
}
# Saved, but a new installation fills them by itself, so they are no reason to refuse a restore.
SELF_FILLING = {"contenttypes.contenttype", "auth.permission", "accounts.onetimelink"}


def applied_migrations() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def unknown_migrations(migrations: Iterable[Migration]) -> list[str]:
    known = MigrationLoader(None).graph.nodes
    return [".".join(migration) for migration in migrations if migration not in known]


def models_at(migrations: list[Migration]) -> Models:
    apps = MigrationLoader(None).graph.make_state(migrations).apps
    return {
        model._meta.label_lower: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def lasting(models: Models) -> Models:
    return {label: model for label, model in sorted(models.items()) if label not in TRANSIENT}


def holds_data(models: Models) -> bool:
    return any(
        QuerySet(model).exists() for label, model in lasting(models).items() if label not in SELF_FILLING
    )


def quoted_table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)
