"""Doubtful figures that their sender vouched for, kept so that each reader has them in their own language."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

from django.conf import settings
from django.utils import translation

from billing.rules.price_questions import ask
from core.rules.refusals import Fault


def confirmations(questions: Callable[[], Iterable[Fault]], *, confirm: bool) -> list[dict[str, Any]]:
    """Refuse until the sender confirms. Then give each fault as JSON, with a `message` for each language."""
    asked = list(questions())
    ask(asked, confirm=confirm)
    kept: list[dict[str, Any]] = [question.as_json() | {"message": {}} for question in asked]
    for language, _name in settings.LANGUAGES if asked else ():
        with translation.override(language):
            for each, question in zip(kept, questions(), strict=True):
                each["message"][language] = question.message
    return kept


def as_asked(confirmed: Iterable[dict[str, Any]]) -> list[Fault]:
    return [_fault(**each) for each in confirmed]


def _fault(*, message: dict[str, str], **place: Any) -> Fault:
    if "date" in place:
        place["date"] = date.fromisoformat(place["date"])
    return Fault(message=message.get(translation.get_language() or "en", message["en"]), **place)
