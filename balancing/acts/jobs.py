"""Draws up the acts of all reports that have none. The officer then signs them at the desk."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from balancing.acts import events
from balancing.acts.selectors import cases_without_act
from billing.acts.issuing import issue_act
from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.jobs.pieces import shared_work
from core.rules.refusals import OutOfOrder


@transaction.atomic
def order_acts(*, actor: User, now: datetime) -> int:
    require(actor, Permission.SETTLE)
    ids = list(cases_without_act().order_by("first_date", "provider__name").values_list("pk", flat=True))
    if not ids:
        raise OutOfOrder("no_acts_needed", gettext("Every report has its act."))
    draw_up.order(({"case_id": str(each), "actor_id": str(actor.pk)} for each in ids), now=now)
    return len(ids)


@shared_work("balancing.acts", _("Drawing up acts"), can_wait=True)
def draw_up(*, case_id: str, actor_id: str, now: datetime) -> None:
    case, actor = cases_without_act().filter(pk=case_id).first(), User.objects.get(pk=actor_id)
    try:
        if case:
            issue_act(case=case, actor=actor, now=now)
    except OutOfOrder as refusal:
        if case and refusal.code != "act_open":
            with transaction.atomic():
                record(
                    events.NOT_DRAWN_UP,
                    subject=case,
                    actor=None,
                    now=now,
                    reason=str(refusal),
                    notify=[actor],
                )
