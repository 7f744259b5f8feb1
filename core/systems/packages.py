"""Which system a piece of code belongs to. Routes, menu items and terms all follow `settings.SYSTEM_PACKAGES`."""

from collections.abc import Collection
from functools import cache

from django.apps import apps
from django.conf import settings
from django.db import models
from django.urls import resolve, reverse

from core.db.subjects import shared_models, subject_type
from core.rules.systems import System


def system_of(thing: object) -> System | None:
    """Of a view, a model or a row. None for what every system shares."""
    return _system_of_module(thing.__module__)


def system_of_subject(row: models.Model) -> System | None:
    """A row of a shared model, such as an act, belongs to the system that it is recorded under."""
    return system_of(row) or _system_of_module(subject_type(row))


@cache
def system_of_route(name: str) -> System | None:
    return system_of(resolve(reverse(name)).func)


def subject_types(systems: Collection[System]) -> list[str]:
    """The models of these systems, as deadlines and audit entries name them."""
    packages = [package for package, system in settings.SYSTEM_PACKAGES.items() if system in systems]
    own = [model._meta.label_lower for model in apps.get_models() if system_of(model) in systems]
    return [*own, *(f"{package}.{name}" for package in packages for name in shared_models())]


@cache
def _system_of_module(module: str) -> System | None:
    owners = settings.SYSTEM_PACKAGES.items()
    return next(
        (System(system) for package, system in owners if f"{module}.".startswith(f"{package}.")), None
    )
