"""A new database's tables, made straight from the models: replaying the migrations takes several times as long."""

from collections.abc import Iterable

from django.apps import apps
from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


def create_tables_if_none() -> None:
    if not connection.introspection.table_names():
        create_tables(apps, standing_for=MigrationLoader(None).disk_migrations)


def create_tables(registry: Apps, *, standing_for: Iterable[tuple[str, str]]) -> None:
    """In one transaction with the record of those migrations, so later ones apply as usual."""
    applied = MigrationRecorder.Migration
    with connection.schema_editor() as editor:
        editor.create_model(applied)
        for model in registry.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        applied.objects.bulk_create(applied(app=app, name=name) for app, name in standing_for)
