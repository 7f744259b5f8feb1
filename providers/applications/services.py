"""The applicant's steps: starting an application, sending it and withdrawing it."""

from collections.abc import Collection
from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, Role, require
from core.accounts.selectors import staff_with
from core.audit.services import record
from core.db.locks import locked
from core.rules import formats
from core.rules.refusals import BadInput, Fault, OutOfOrder, required_text
from core.rules.systems import MarketRole
from core.rules.trading_time import FIRST_DATE, kyiv_date
from core.systems.selectors import roles_on_offer
from providers.applications import events
from providers.applications.drafting import save_roles
from providers.applications.models import OPEN, WITH_APPLICANT, Application, Purpose, Stage
from providers.applications.selectors import obstacles, open_application
from providers.applications.stages import move, require_stage
from providers.register.entry import registered_dossier
from providers.register.models import Provider
from providers.register.obligations import follow_capacity, lowered_capacity
from providers.rules.checks import refuse
from providers.rules.dossier import CompanyDetails, Dossier
from providers.rules.roles import role_faults


@transaction.atomic
def start_application(
    *,
    actor: User,
    now: datetime,
    company_name: str = "",
    changed_date: date | None = None,
    roles: Collection[str] | None = None,
) -> Application:
    """To join; or, for a company in the Register, to report data that changed on `changed_date`.

    A person with no company names one, and becomes its administrator. It must name its `roles` too,
    unless the reserve's is meant or there is no choice.
    """
    require(locked(actor), Permission.APPLY)
    if actor.company_id is None:
        roles = _obvious_roles() if roles is None else roles
        refuse(role_faults(roles, allowed=roles_on_offer()))
        _found_company(actor, company_name)
    provider = locked(Provider.objects.get(members=actor))
    if current := open_application(provider, now=now):
        message = _("Application № %(number)s is open, at the stage “%(stage)s” since %(since)s.") % {
            "number": current.number,
            "stage": Stage(current.stage).label,
            "since": formats.moment(current.stage_since),
        }
        raise OutOfOrder("application_open", message, clause="2.5" if current.is_change else "2.1")
    last = provider.applications.order_by("number").last()
    baseline = registered_dossier(provider)
    application = Application(
        provider=provider,
        number=last.number + 1 if last else 1,
        purpose=Purpose.CHANGE if provider.is_under_contract else Purpose.JOINING,
        changed_date=_checked_change_date(changed_date, now) if provider.is_under_contract else None,
        stored_baseline=baseline.dump(),
        stored_draft=_first_draft(provider, baseline, last).dump(),
    )
    term = events.REPORT_CHANGE if application.is_change else None
    move(application, Stage.DRAFT, term=term, event_date=application.changed_date, now=now)
    if roles is not None:
        save_roles(application=application, actor=actor, roles=roles, now=now)
    record(events.STARTED, subject=application, actor=actor, now=now)
    return application


@transaction.atomic
def submit_application(*, application: Application, actor: User, now: datetime) -> None:
    require(actor, Permission.APPLY, company_id=application.provider_id)
    require_stage(application, WITH_APPLICANT, now=now)
    if faults := obstacles(application, application.draft):
        clause = "2.5" if application.is_change else "2.1"
        raise BadInput("incomplete", _("The application isn't ready to send."), clause=clause, faults=faults)
    if application.is_change:
        lowered = lowered_capacity(application.baseline, application.draft)
        follow_capacity(application.provider, lowered, now=now, is_done=False)
    if application.deadline and application.deadline.has_passed(now):
        application.is_late = True
    application.version += 1
    application.versions.create(
        number=application.version,
        stored_dossier=application.stored_draft,
        submitted_by=actor,
        submitted_at=now,
    )
    due_at = move(application, Stage.SUBMITTED, term=events.REVIEW, now=now)
    record(
        events.SUBMITTED,
        subject=application,
        actor=actor,
        now=now,
        details={"version": application.version},
        notify=staff_with(Permission.KEEP_REGISTER),
        due_at=due_at,
    )


@transaction.atomic
def withdraw_application(*, application: Application, actor: User, now: datetime) -> None:
    require(actor, Permission.APPLY, company_id=application.provider_id)
    close_application(application, actor=actor, now=now)


def close_application(application: Application, *, actor: User, now: datetime) -> None:
    """The caller has checked that the actor may."""
    require_stage(application, OPEN, now=now)
    move(application, Stage.WITHDRAWN, now=now)
    readers = staff_with(Permission.KEEP_REGISTER).exclude(pk=actor.pk) if application.version else []
    record(events.WITHDRAWN, subject=application, actor=actor, now=now, notify=readers)


def _obvious_roles() -> list[str]:
    offered = roles_on_offer()
    return offered[:1] if len(offered) == 1 or offered[0] == MarketRole.RESERVE_PROVIDER else []


def _found_company(actor: User, name: str) -> None:
    name = required_text(name, field="company_name", message=_("Name the company."))
    actor.company = Provider.objects.create(name=" ".join(name.split()))
    actor.role = Role.PROVIDER_ADMIN
    actor.save(update_fields=["company", "role"])


def _checked_change_date(day: date | None, now: datetime) -> date:
    today = kyiv_date(now)
    if day and not FIRST_DATE <= day <= today:
        message = _("Give the day on which the data changed, no later than today, %s.") % formats.day(today)
        refuse([Fault(code="out_of_range", message=message, field="changed_date", clause="2.5")])
    return day or today


def _first_draft(provider: Provider, baseline: Dossier, last: Application | None) -> Dossier:
    """Nothing typed is lost to a lapse. Withdrawing a change is the way to discard it."""
    if last and last.stage != Stage.APPROVED and not (last.is_change and last.stage == Stage.WITHDRAWN):
        return last.draft
    return baseline if provider.registered_at else Dossier(company=CompanyDetails(name=provider.name))
