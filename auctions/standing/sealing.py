"""A standing offer's version as one encrypted document."""

from collections.abc import Sequence
from typing import NamedTuple

import orjson

from auctions.offers.sealing import padded
from auctions.rules.bands import Band, Days, by_hour
from auctions.standing.models import StandingVersion
from core.keys import keyring

FORMAT = "rezerv-standing-offer/1"


class Terms(NamedTuple):
    fuel: str
    bands: Sequence[Band]

    @property
    def peak_mw(self) -> int:
        return max(sum(band.volume_mw for band in bands) for bands in by_hour(self.bands))

    @property
    def price_range(self) -> list[int]:
        """The lowest and the highest, or the only one."""
        prices = [band.price for band in self.bands]
        return sorted({min(prices), max(prices)})


def seal(version: StandingVersion, terms: Terms) -> None:
    """Fills in an unsaved version."""
    names = {"format": FORMAT, "series": str(version.series_id), "unit": version.unit.code}
    content = orjson.dumps({**names, "fuel": str(terms.fuel), "bands": [list(band) for band in terms.bands]})
    version.sealed = keyring().seal(padded(content), context=f"standing offer {version.pk}")
    version.content_tag = keyring().mac("standing offer content", content)


def unseal(version: StandingVersion) -> Terms:
    """The caller answers for who sees it."""
    content = orjson.loads(keyring().unseal(version.sealed or b"", context=f"standing offer {version.pk}"))
    return Terms(content["fuel"], [Band(Days(days), *figures) for days, *figures in content["bands"]])
