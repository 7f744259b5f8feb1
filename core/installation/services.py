from django.conf import settings

from core.installation.models import Installation
from core.keys import keyring
from core.rules.refusals import BadInput


def claim_database() -> None:
    """Mark a new database as ours; refuse one of the other kind, or one made with other keys."""
    fingerprint = keyring().mac("installation", b"")
    defaults = {"is_demo": settings.DEMO, "keyring_fingerprint": fingerprint}
    installation, _ = Installation.objects.get_or_create(pk=1, defaults=defaults)
    if installation.is_demo != settings.DEMO:
        held = "the demo market" if installation.is_demo else "a real installation"
        message = (
            f"This database holds {held}, and demo and real data never mix. "
            "Point REZERV_DATA_DIR, and DATABASE_URL if it is set, somewhere else."
        )
        raise BadInput("wrong_installation", message)
    if installation.keyring_fingerprint != fingerprint:
        message = (
            f"The keys in {settings.KEYRING_PATH} are not this database's, so its offers can't be opened. "
            "Put the original keyring there, or name it in REZERV_KEYRING."
        )
        raise BadInput("wrong_keyring", message)
