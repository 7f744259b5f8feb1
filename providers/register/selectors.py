from collections.abc import Iterable
from datetime import date, datetime
from uuid import UUID

from django.db.models import Exists, OuterRef, Prefetch, QuerySet, Subquery, Value

from core.accounts.models import User, has_role
from core.rules.codes import is_rnokpp
from core.rules.systems import MarketRole
from providers.admission.models import Pause
from providers.register.models import LISTED, UNDER_CONTRACT, Declaration, Provider, StandingChange


def declarations_at(instant: datetime, *, unit_ids: Iterable[UUID] | None = None) -> dict[UUID, Declaration]:
    """The declaration in force for each unit, retired ones too, by unit id and in order of code.

    Each comes with its unit and provider, and with `standing`: the provider's at that instant.
    """
    standings = StandingChange.objects.filter(provider=OuterRef("unit__provider"), effective_at__lte=instant)
    rows = (
        Declaration.objects.filter(effective_at__lte=instant)
        .annotate(standing=Subquery(standings.order_by("-effective_at").values("standing")[:1]))
        .select_related("unit__provider")
    )
    if unit_ids is not None:
        rows = rows.filter(unit__in=list(unit_ids))
    # Sorted here: the ORM is slow to order so wide a row, and every offer waits for it.
    in_order = sorted(rows, key=lambda each: (each.unit.code, each.effective_at))
    return {declaration.unit_id: declaration for declaration in in_order}


def current_declarations() -> QuerySet[Declaration]:
    """Each unit's last approved declaration, with its unit and station, in order of code."""
    latest = Declaration.objects.filter(unit=OuterRef("unit")).order_by("-effective_at").values("pk")[:1]
    rows = Declaration.objects.filter(pk=Subquery(latest))
    return rows.select_related("unit__station").order_by("unit__code")


def register_entries(role: str = MarketRole.RESERVE_PROVIDER) -> QuerySet[Provider]:
    """The public Register of one market role. A candidate is no part of it."""
    entries = _with_units().filter(has_role(role), standing__in=LISTED)
    return entries.annotate(listed_role=Value(str(role)))  # type: ignore[no-redef]


def ever_in_reserve_register() -> QuerySet[Provider]:
    """Those that have given up the role too, since past results name them."""
    return _with_units().filter(pk__in=reserve_providers(with_former=True), standing__in=LISTED)


def reserve_providers(*, with_former: bool = False) -> QuerySet[Provider]:
    """Of any standing, by name."""
    holds = has_role(MarketRole.RESERVE_PROVIDER)
    if with_former:
        holds |= has_role(MarketRole.RESERVE_PROVIDER, field="former_roles")
    return Provider.objects.filter(holds).order_by("name")


def providers_for(user: User) -> QuerySet[Provider]:
    """Staff see every company, and a member its own. Each comes with `is_paused`."""
    rows = _with_units().annotate(
        is_paused=Exists(Pause.objects.filter(provider=OuterRef("pk"), ended_at=None))
    )
    return rows if user.is_operator else rows.filter(members=user)


def providers_under_contract() -> QuerySet[Provider]:
    return Provider.objects.filter(standing__in=UNDER_CONTRACT).order_by("name")


def contracts_at(
    provider: Provider, instants: Iterable[datetime], *, role: str = MarketRole.RESERVE_PROVIDER
) -> list[tuple[str, date | None]]:
    """The number and date of the role's contract at each instant; before the first, the first one's.

    The number is empty for an earlier contract that release 1.0.0 replaced, since it kept none.
    """
    contracts = provider.contracts_for(role)
    if not contracts:
        return [("", None) for _instant in instants]
    in_force = (
        next((each for each in reversed(contracts) if each.joined_at <= instant), contracts[0])
        for instant in instants
    )
    return [(contract.number, contract.joined_date) for contract in in_force]


def contract_numbers_at(provider: Provider, instants: Iterable[datetime]) -> list[str]:
    return [number for number, _date in contracts_at(provider, instants)]


def matching_provider_ids(text: str, *, by_rnokpp: bool = False) -> set[UUID]:
    """Those with every word in a name or a code. Matched here, as SQLite folds the case of ASCII only.

    No public search may go `by_rnokpp`: its answers would spell the code out, digit by digit.
    """
    rows = Provider.objects.values_list(
        "pk", "edrpou", "name", "eic", "units__code", "units__eic", "units__name", "units__station__name"
    )
    words = text.casefold().split()
    searched = ((pk, [code if by_rnokpp or not is_rnokpp(code) else "", *rest]) for pk, code, *rest in rows)
    texts = ((pk, " ".join(filter(None, values)).casefold()) for pk, values in searched)
    return {pk for pk, known in texts if all(word in known for word in words)}


def _with_units() -> QuerySet[Provider]:
    in_force = Prefetch("units__declarations", current_declarations().filter(is_retired=False), "in_force")
    return Provider.objects.prefetch_related("contracts", "units__station", in_force).order_by("name", "pk")
