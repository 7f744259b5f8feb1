"""Switching a system on or off. Nothing is deleted: what it holds comes back with it."""

from datetime import datetime

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.cautions import caution
from core.deadlines.models import Deadline
from core.deadlines.services import hold_all_terms, resume_waiting
from core.deadlines.term import Term
from core.rules import formats
from core.rules.refusals import Fault, OutOfOrder
from core.rules.systems import System
from core.switching import events
from core.systems.models import Switch
from core.systems.packages import subject_types
from core.systems.selectors import forget_switches, systems_on_now

MOST_CASES_NAMED = 10


@transaction.atomic
def switch_system(*, system: System, is_on: bool, actor: User, now: datetime) -> None:
    require(actor, Permission.ADMINISTER)
    hold_all_terms()
    were_on = systems_on_now()
    if is_on == (system in were_on):
        return
    if not is_on:
        if were_on == {system}:
            raise OutOfOrder("last_system", _("This is the only system that is on. Switch on another first."))
        _check_terms(system)
    switch, _created = Switch.objects.update_or_create(system=system.value, defaults={"is_on": is_on})
    if is_on:
        resume_waiting(system, now=now)
    record(events.SWITCHED_ON if is_on else events.SWITCHED_OFF, subject=switch, actor=actor, now=now)
    transaction.on_commit(forget_switches)


def _check_terms(system: System) -> None:
    """A term that still runs stops the step. One that is overdue may never be met, so it only makes it ask."""
    unmet = Deadline.objects.filter(state=Deadline.State.RUNNING, subject_type__in=subject_types([system]))
    unmet = unmet.exclude(term_code__in=[code for code, term in Term.known.items() if term.recurs])
    if running := _cases(
        unmet.exclude(fire_at=None), "term_running", _("%(case)s: a term runs until %(end)s.")
    ):
        message = _("The system stays on while its gates or terms run. Finish or cancel these cases first.")
        raise OutOfOrder("system_in_use", message, faults=running)
    message = _(
        "%(case)s: a task or a payment is overdue since %(end)s. It is kept, but nobody can see or finish it while the system is off."
    )
    caution(_cases(unmet, "overdue_term", message))


def _cases(deadlines: QuerySet[Deadline], code: str, message: str) -> list[Fault]:
    """One line a case, not a term: a company's own task would tell whether it has offered."""
    cases = deadlines.values("subject_id").annotate(case=Max("subject_label"), end=Max("due_at"))
    faults = [
        Fault(code=code, message=message % {"case": each["case"], "end": formats.moment(each["end"])})
        for each in cases.order_by("-end", "case")[:MOST_CASES_NAMED]
    ]
    if (rest := cases.count() - len(faults)) > 0:
        faults.append(Fault(code=code, message=_("Other such cases: %s.") % formats.number(rest)))
    return faults
