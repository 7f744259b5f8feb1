"""The registrar's steps (2.3, 2.4). Each may name the `version` that was read, so none acts on an unread one."""

from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.accounts.selectors import administrators_of, members_with
from core.audit.services import record
from core.db.locks import lock, locked
from core.rules import formats
from core.rules.refusals import OutOfOrder, required_text
from core.rules.trading_time import kyiv_date
from providers.applications import events
from providers.applications.models import WITH_OPERATOR, Application, Stage
from providers.applications.selectors import obstacles, sent_dossier
from providers.applications.stages import move, require_stage
from providers.register import entry
from providers.register.contracts import join_contracts
from providers.register.events import REGISTERED, ROLES_CHANGED
from providers.register.models import Standing
from providers.register.obligations import follow_capacity, lowered_capacity


@transaction.atomic
def return_application(
    *, application: Application, actor: User, remarks: str, now: datetime, version: int | None = None
) -> None:
    _take_up(application, actor, WITH_OPERATOR, version, now)
    application.remarks = required_text(
        remarks, field="remarks", message=_("Say what is missing or wrong."), clause="2.3"
    )
    due_at = move(application, Stage.RETURNED, term=events.MEND, now=now)
    record(
        events.RETURNED,
        subject=application,
        actor=actor,
        now=now,
        reason=application.remarks,
        notify=administrators_of(application.provider_id),
        due_at=due_at,
    )


@transaction.atomic
def confirm_complete(
    *, application: Application, actor: User, now: datetime, version: int | None = None
) -> None:
    """The 10 working days run from the day on which this version came in, not from today (2.4)."""
    _take_up(application, actor, [Stage.SUBMITTED], version, now)
    move(
        application, Stage.COMPLETE, term=events.ENTER, event_date=kyiv_date(application.stage_since), now=now
    )
    readers = administrators_of(application.provider_id)
    record(events.FOUND_COMPLETE, subject=application, actor=actor, now=now, notify=readers)


@transaction.atomic
def approve_application(
    *,
    application: Application,
    actor: User,
    now: datetime,
    version: int | None = None,
    **contract_numbers: str,
) -> None:
    """Enter it in the Register. The company joins the contract of each new role: see `join_contracts`."""
    lock(entry.REGISTER_LOCK)
    provider = locked(application.provider)
    _take_up(application, actor, WITH_OPERATOR, version, now)
    dossier = sent_dossier(application)
    if faults := obstacles(application, dossier):
        if faults[0].code == "role_not_offered":
            message = _("A system that it applies for has since been switched off. Return it with remarks.")
            raise OutOfOrder("system_off", message, faults=faults)
        message = _("Another company has since registered one of its codes. Return it with remarks.")
        raise OutOfOrder("codes_taken", message, clause="2.3", faults=faults)
    if application.is_change:
        lowered = lowered_capacity(entry.registered_dossier(provider), dossier)
        follow_capacity(provider, lowered, now=now, is_done=True)
    entry.write_dossier(provider, dossier, now=now)
    join_contracts(provider, application.new_roles(dossier), numbers=contract_numbers, now=now)
    move(application, Stage.APPROVED, now=now)
    record(
        events.APPROVED,
        subject=application,
        actor=actor,
        now=now,
        details={"version": application.version},
        notify=administrators_of(provider.pk) if application.is_change else (),
    )
    if application.is_change and dossier.roles != application.baseline.roles:
        readers = members_with(Permission.SEE_COMPANY, company_ids=[provider.pk])
        details = {"from": application.baseline.roles, "to": dossier.roles}
        record(ROLES_CHANGED, subject=provider, actor=actor, now=now, details=details, notify=readers)
    if not application.is_change:
        entry.set_standing(provider, Standing.REGISTERED, event=REGISTERED, actor=actor, now=now)


def _take_up(
    application: Application, actor: User, stages: Collection[Stage], version: int | None, now: datetime
) -> None:
    require(actor, Permission.KEEP_REGISTER)
    require_stage(application, stages, now=now)
    if version not in (None, application.version):
        sent_at = application.versions.get(number=application.version).submitted_at
        message = _("The latest version is %(version)s, sent at %(sent)s. Read it first.")
        message %= {"version": application.version, "sent": formats.moment(sent_at)}
        raise OutOfOrder("stale_version", message, clause="2.3")
