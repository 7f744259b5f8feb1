"""The plant behind each unit, now or at an earlier gate's closure."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from providers.register.models import Unit
from providers.rules.plants import Identity, joined_sites


class Plants:
    """The whole Register's identities, which are few, read once."""

    def __init__(self) -> None:
        rows = Unit.objects.order_by("former_eics__ended_at").values_list(
            "pk", "station", "eic", "is_block", "former_eics__eic", "former_eics__ended_at"
        )
        present = {row[0]: Identity(*row[:4]) for row in rows}
        dated: list[tuple[datetime | None, Identity]] = [
            (row[5], present[row[0]]._replace(eic=row[4])) for row in rows if row[4]
        ]
        dated += [(None, identity) for identity in present.values()]
        sites = joined_sites(identity for _until, identity in dated)
        self._histories: dict[UUID, list[tuple[datetime | None, Identity]]] = defaultdict(list)
        self._neighbours: dict[UUID | str, list[Identity]] = defaultdict(list)
        for until, identity in dated:
            identity = identity._replace(site=sites.get(identity.site, identity.site))
            self._histories[identity.unit_id].append((until, identity))
            self._neighbours[identity.site].append(identity)
            if identity.eic:
                self._neighbours[identity.eic].append(identity)

    def identity(self, unit_id: UUID, at: datetime) -> Identity:
        return next(identity for until, identity in self._histories[unit_id] if until is None or at < until)

    def kin(self, unit_ids: Iterable[UUID]) -> set[UUID]:
        """These units, and every one that has ever shared a site or an EIC with one of them."""
        own = [identity for unit_id in unit_ids for _until, identity in self._histories[unit_id]]
        on_site = [each for site in {identity.site for identity in own} for each in self._neighbours[site]]
        same_eic = [each for eic in {identity.eic for identity in on_site} for each in self._neighbours[eic]]
        return {each.unit_id for each in (*on_site, *same_eic)}
