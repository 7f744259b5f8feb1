from datetime import datetime

from django.db.models import QuerySet

from core.accounts.models import User
from core.rules.refusals import Fault
from core.rules.systems import in_order
from core.systems.selectors import roles_on_offer
from providers.applications.models import OPEN, Application, Stage
from providers.register.holdings import clashes
from providers.register.models import Provider
from providers.rules.completeness import gaps, warnings
from providers.rules.dossier import Dossier
from providers.rules.papers import outdated_faults
from providers.rules.roles import role_faults


def applications_for(user: User) -> QuerySet[Application]:
    """Latest first. The operator sees an application only once it has been sent."""
    rows = Application.objects.select_related("provider", "deadline").order_by(
        "-stage_since", "-number", "pk"
    )
    return rows.filter(version__gt=0) if user.is_operator else rows.filter(provider=user.company_id)


def open_application(provider: Provider, *, now: datetime) -> Application | None:
    rows = provider.applications.filter(stage__in=OPEN)
    return rows.exclude(stage=Stage.RETURNED, deadline__due_at__lte=now).first()


def sent_dossier(application: Application) -> Dossier:
    return application.versions.get(number=application.version).dossier


def dossier_for(user: User, application: Application) -> Dossier:
    """The applicant's working copy is its own until it is sent."""
    return sent_dossier(application) if user.is_operator else application.draft


def obstacles(application: Application, dossier: Dossier) -> list[Fault]:
    """What keeps the dossier from being sent or approved."""
    missing = gaps(dossier, registered=application.baseline, is_change=application.is_change)
    unoffered = role_faults(dossier.roles, allowed=roles_open_to(application))
    return [*unoffered, *missing, *clashes(dossier, provider_id=application.provider_id)]


def doubts(application: Application, dossier: Dossier) -> list[Fault]:
    """What the applicant and the registrar should know, though it stops neither."""
    return [*warnings(dossier), *outdated_faults(dossier, application.proven, is_certain=False)]


def roles_open_to(application: Application) -> list[str]:
    """A company keeps a role while its system is off, but can't gain one."""
    return in_order([*roles_on_offer(), *(application.baseline.roles if application.is_change else [])])


def version_before(application: Application, number: int) -> Dossier:
    """What a version is compared with: the one before it, or else the Register."""
    earlier = application.versions.filter(number=number - 1).first()
    return earlier.dossier if earlier else application.baseline
