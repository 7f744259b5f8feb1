from datetime import datetime

from django.db.models import QuerySet

from core.accounts.models import User
from core.layouts.answers import Answers
from core.layouts.models import KnownLayout
from core.tables import Choices, Counting


def known_layouts(kind: str, actor: User) -> QuerySet[KnownLayout]:
    return KnownLayout.objects.filter(company=actor.company_id, kind=kind)


def answers_of(known: KnownLayout) -> Answers:
    choices = Choices(
        first_row=known.fingerprint,
        columns={int(at): name for at, name in known.columns.items()},
        counting=Counting(known.counting) if known.counting else None,
    )
    return Answers(choices=choices, scale=known.scale)


def remember_layout(*, kind: str, answers: Answers, actor: User, now: datetime) -> None:
    """Only what holds for the next such table too. Without headers there is nothing to know it by."""
    choices = answers.choices
    if not choices.has_headers or not choices.first_row:
        return
    said = {"columns": dict(choices.columns), "counting": choices.counting or "", "scale": answers.scale}
    if any(said.values()):
        KnownLayout.objects.update_or_create(
            company=actor.company,
            kind=kind,
            fingerprint=choices.first_row,
            defaults={**said, "said_by": actor, "said_at": now},
        )
    else:
        known_layouts(kind, actor).filter(fingerprint=choices.first_row).delete()
