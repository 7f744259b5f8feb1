"""Whether what an installation holds is still what the platform wrote."""

from collections.abc import Iterator

from django.core.files.storage import default_storage

from auctions.offers.models import OfferVersion
from auctions.offers.sealing import unseal
from auctions.standing import sealing as standing_offers
from auctions.standing.models import StandingVersion
from config.operations.archive import digest_of
from core.audit import chain
from core.files.models import StoredFile
from core.keys import CannotUnseal
from core.rules.signing import is_signed


def problems() -> Iterator[str]:
    yield from map(str, chain.verify().faults)
    for stored in StoredFile.objects.iterator():
        if not default_storage.exists(str(stored.content)):
            yield f"The file {stored.content} ({stored}) is missing."
            continue
        with stored.content.open("rb") as file:
            if digest_of(file) != stored.sha256:
                yield f"The file {stored.content} ({stored}) was changed."
    for version in OfferVersion.objects.iterator(chunk_size=50):
        if not is_signed(version.receipt):
            yield f"The receipt of offer {version.pk} was changed."
        try:
            if version.sealed:
                unseal(version)
        except CannotUnseal:
            yield f"Offer {version.pk} doesn't open with these keys."
    for standing in StandingVersion.objects.exclude(content_tag="").iterator(chunk_size=50):
        try:
            standing_offers.unseal(standing)
        except CannotUnseal:
            yield f"Standing offer {standing.pk} doesn't open with these keys."
