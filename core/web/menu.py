"""How the menu's links are grouped, and which of them the reader is at. `config.navigation` lists them."""

from collections.abc import Iterable
from enum import Enum
from functools import cache
from typing import NamedTuple, Protocol

from django.urls import reverse
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise


class Group(Enum):
    """In the order shown. A group in which the reader has no link is left out."""

    START = 0
    RESERVE = 1
    BALANCING = 2
    MONITORING = 3
    CURTAILMENT = 4
    MONEY = 5
    PARTICIPANTS = 6
    ORGANISATION = 7
    HELP = 8


HEADINGS = {
    Group.RESERVE: pgettext_lazy("menu", "Replacement reserve"),
    Group.BALANCING: pgettext_lazy("menu", "Balancing market"),
    Group.MONITORING: pgettext_lazy("menu", "Reserve monitoring"),
    Group.CURTAILMENT: pgettext_lazy("menu", "Curtailment"),
    Group.MONEY: pgettext_lazy("menu", "Money"),
    Group.PARTICIPANTS: pgettext_lazy("menu", "Participants"),
    Group.ORGANISATION: pgettext_lazy("menu", "Organisation"),
}


class Listed(Protocol):
    @property
    def label(self) -> StrOrPromise: ...
    @property
    def route(self) -> str: ...
    @property
    def group(self) -> Group: ...


class Item(NamedTuple):
    label: StrOrPromise
    url: str
    current: str
    """For `aria-current`: "page", "true" on a page beneath this one, or nothing."""


class Section(NamedTuple):
    heading: StrOrPromise
    links: list[Item]


_address_of = cache(reverse)


def sections(links: Iterable[Listed], *, path: str) -> list[Section]:
    urls = [(link, _address_of(link.route)) for link in links]
    above = [url for _link, url in urls if url == path or (url != "/" and path.startswith(url))]
    nearest = max(above, key=len, default=None)
    groups: dict[Group, list[Item]] = {group: [] for group in Group}
    for link, url in urls:
        current = "page" if url == path else "true" if url == nearest else ""
        groups[link.group].append(Item(link.label, url, current))
    return [Section(HEADINGS.get(group, ""), items) for group, items in groups.items() if items]
