"""The platform's systems, and the market roles in which a company takes part in them. The values are stored."""

from collections.abc import Iterable

from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled


class MarketRole(Labelled):
    RESERVE_PROVIDER = "reserve_provider", gettext_noop("Replacement reserve provider")
    BSP = "bsp", gettext_noop("Balancing service provider (BSP)")
    BRP = "brp", gettext_noop("Balance responsible party (BRP)")
    GREEN_PRODUCER = "green_producer", gettext_noop("Green producer")


class System(Labelled):
    RESERVE = "reserve", gettext_noop("Reserve auctions and their settlement")
    BALANCING = "balancing", gettext_noop("Balancing market")
    MONITORING = "monitoring", gettext_noop("Monitoring of reserves")
    CURTAILMENT = "curtailment", gettext_noop("Curtailment of green producers")

    @property
    def roles(self) -> list[MarketRole]:
        return _ROLES[self]


_ROLES = {
    System.RESERVE: [MarketRole.RESERVE_PROVIDER],
    System.BALANCING: [MarketRole.BSP, MarketRole.BRP],
    System.MONITORING: [MarketRole.BSP],
    System.CURTAILMENT: [MarketRole.GREEN_PRODUCER],
}


def usual_roles() -> list[str]:
    """Of a company or an application that has never named its roles."""
    return [MarketRole.RESERVE_PROVIDER.value]


def in_order(roles: Iterable[str]) -> list[str]:
    """The stored form: each once, in the order of `MarketRole`."""
    named = set(roles)
    return [role.value for role in MarketRole if role in named]


def role_labels(roles: Iterable[str]) -> list[str]:
    return [MarketRole(role).label for role in roles]


def systems_for(roles: Iterable[str]) -> set[System]:
    held = set(roles)
    return {system for system in System if held.intersection(system.roles)}
