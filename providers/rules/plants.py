"""Which units stand for the same equipment: a station and its blocks, or one EIC under two owners."""

from collections.abc import Iterable
from typing import NamedTuple
from uuid import UUID


class Identity(NamedTuple):
    """What one unit stands for."""

    unit_id: UUID
    site: UUID
    """Its station, or one of the stations under which the same plant has been declared."""
    eic: str
    is_block: bool

    def overlaps(self, other: "Identity") -> bool:
        return self.is_same(other) or self.is_part_of(other) or other.is_part_of(self)

    def is_part_of(self, other: "Identity") -> bool:
        return self.site == other.site and self.is_block and not other.is_block

    def is_same(self, other: "Identity") -> bool:
        if self.site == other.site:
            if self.is_block != other.is_block:
                return False
            if not self.is_block:
                return True
        return self.unit_id == other.unit_id or (self.eic != "" and self.eic == other.eic)


def joined_sites(identities: Iterable[Identity]) -> dict[UUID, UUID]:
    """For each station that was declared whole under the same EIC as another, the one that stands for both."""
    joined: dict[UUID, UUID] = {}
    first_site: dict[str, UUID] = {}

    def root(site: UUID) -> UUID:
        return root(joined[site]) if site in joined else site

    for each in identities:
        if each.eic and not each.is_block:
            ours, theirs = root(each.site), root(first_site.setdefault(each.eic, each.site))
            if ours != theirs:
                joined[ours] = theirs
    return {site: root(site) for site in joined}
