"""How the audit log and the terms name the kind of a row.

A model that several systems share is `recorded_as` "its system's package.its own name".
"""

from django.apps import apps
from django.db import models


def subject_type(row: models.Model) -> str:
    return getattr(row, "recorded_as", None) or row._meta.label_lower


def shared_models() -> dict[str, type[models.Model]]:
    return {str(model._meta.model_name): model for model in apps.get_models() if "recorded_as" in vars(model)}


def subject_model(name: str) -> type[models.Model]:
    try:
        return apps.get_model(name)
    except LookupError:
        return shared_models()[name.partition(".")[2]]
