"""A system that is off answers 404 to everybody, and its closed pages do so to a company with no role in it."""

from typing import Any

from django.http import Http404, HttpRequest
from django.utils.deprecation import MiddlewareMixin

from core.systems.packages import system_of
from core.systems.selectors import systems_on


class OnlySystemsThatAreOn(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: object, *_arguments: Any) -> None:
        if (system := system_of(view)) and system not in systems_on():
            raise Http404


def require_part_in(user: Any, view: object) -> None:
    """A company that has given up its role is still let in, to finish and read its cases."""
    system = system_of(view)
    if system and user.company and system not in user.company.part_in:
        raise Http404
