"""A company joins one contract for each of its market roles."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from itertools import count

from django.utils.translation import gettext as _

from core.rules.refusals import Fault
from core.rules.systems import MarketRole
from core.rules.trading_time import kyiv_date
from providers.register.models import Contract, Provider
from providers.rules.checks import refuse

_PREFIXES: dict[str, str] = {
    MarketRole.RESERVE_PROVIDER: "РЗ",
    MarketRole.BSP: "ППБ",
    MarketRole.BRP: "СВБ",
    MarketRole.GREEN_PRODUCER: "ПГП",
}


def number_field(role: str, roles: Sequence[str]) -> str:
    """What forms and the API call the number of this role's contract, when a company joins those of `roles`."""
    return "contract_number" if role == roles[0] else f"{role}_contract_number"


def next_contract_number(role: str, now: datetime) -> str:
    taken = _numbers(Provider.objects.all())
    numbers = (f"{_PREFIXES[role]}-{kyiv_date(now).year}-{serial:03d}" for serial in count(1))
    return next(number for number in numbers if number not in taken)


def join_contracts(
    provider: Provider, roles: Sequence[str], *, numbers: Mapping[str, str], now: datetime
) -> None:
    """`numbers` is keyed by `number_field`; a contract that it leaves out gets the next free number."""
    taken = _numbers(Provider.objects.exclude(pk=provider.pk))
    for role in roles:
        field = number_field(role, roles)
        given = numbers.get(f"{role}_contract_number") or numbers.get(field, "")
        number = given.strip() or next_contract_number(role, now)
        if number in taken:
            refuse(
                [Fault(code="taken", message=_("Another provider's contract has this number."), field=field)]
            )
        provider.contracts.create(role=role, number=number, joined_at=now)
    if main := provider.contracts.filter(role=provider.roles[0]).last():
        provider.contract_number, provider.registered_at = main.number, main.joined_at
        provider.save()


def _numbers(providers: Iterable[Provider]) -> set[str]:
    joined = Contract.objects.filter(provider__in=providers).values_list("number", flat=True)
    return {*joined, *(provider.contract_number for provider in providers)}
