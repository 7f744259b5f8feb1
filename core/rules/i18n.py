"""Translation for code that must not import Django.

The offline commands speak English. The platform plugs in Django's active language at start-up.
"""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class _Backend:
    translate: Callable[[str], str] = str
    language: Callable[[], str | None] = lambda: "en"


_backend = _Backend()


def install(*, translate: Callable[[str], str], language: Callable[[], str | None]) -> None:
    _backend.translate, _backend.language = translate, language


def _(message: str) -> str:
    return _backend.translate(message)


def gettext_noop(message: str) -> str:
    """Mark a constant for the catalogue; pass it through `_` when it is shown."""
    return message


def is_ukrainian() -> bool:
    return (_backend.language() or "en").startswith("uk")
