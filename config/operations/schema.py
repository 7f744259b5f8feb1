"""A new database's tables, made straight from the models: replaying the migrations takes several times as long."""

from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


def create_tables_if_none() -> None:
    """In one transaction with the record of the migrations that they stand for, so later ones apply as usual."""
    if connection.introspection.table_names():
        return
    applied = MigrationRecorder.Migration
    with connection.schema_editor() as editor:
        editor.create_model(applied)
        for model in apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        applied.objects.bulk_create(
            applied(app=app, name=name) for app, name in MigrationLoader(None).disk_migrations
        )
