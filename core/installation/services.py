"""What the server's console does to an installation: claim its database, check and rotate its keys, restore it."""

from datetime import datetime

from django.conf import settings
from django.db import transaction

from core.audit.models import AuditEntry
from core.audit.services import record
from core.db.locks import lock
from core.installation import events
from core.installation.models import Installation
from core.keys import keyring
from core.rules.refusals import BadInput


def claim_database() -> None:
    """Mark a new database as this kind's and these keys'."""
    defaults = {"is_demo": settings.DEMO, "keyring_fingerprint": keyring().fingerprint}
    Installation.objects.get_or_create(pk=1, defaults=defaults)


def require_same_kind(is_demo: bool, *, wanted: bool) -> None:
    if is_demo != wanted:
        held = "the demo market" if is_demo else "a real installation"
        message = (
            f"This data folder or database holds {held}, and demo and real data never mix. "
            "Point REZERV_DATA_DIR, and DATABASE_URL if it is set, somewhere else."
        )
        raise BadInput("wrong_installation", message)


def require_own_keys(fingerprint: str) -> None:
    path, advice = settings.KEYRING_PATH, "Put the original keyring there, or name it in REZERV_KEYRING."
    if not path.exists():
        message = f"This database's keys are missing from {path}, so its offers can't be opened. {advice}"
        raise BadInput("missing_keyring", message)
    if fingerprint != keyring().fingerprint:
        message = f"The keys in {path} are not this database's, so its offers can't be opened. {advice}"
        raise BadInput("wrong_keyring", message)
    rotations = AuditEntry.objects.filter(subject_id="1", event=events.KEYS_ROTATED.code)
    if {details["public_key"] for details in rotations.values_list("details", flat=True)} - {
        *keyring().public_keys
    }:
        message = (
            f"The keys in {path} are from before the last `rezerv rotate-keys`. Put the newer keyring there."
        )
        raise BadInput("stale_keyring", message)


@transaction.atomic
def rotate_keys(*, now: datetime) -> str:
    """Add a sealing and a signing key, and return the new public key. The old ones stay, for old records."""
    lock("keyring")
    rotated = keyring().rotated()
    public_key = rotated.public_keys[-1]
    subject = Installation.objects.get()
    record(events.KEYS_ROTATED, subject=subject, actor=None, now=now, details={"public_key": public_key})
    try:
        rotated.save(settings.KEYRING_PATH.resolve(), overwrite=True)
    except OSError as error:
        message = f"Can't write the keys to {settings.KEYRING_PATH}: {error.strerror}. Nothing has changed."
        raise BadInput("unwritable_keyring", message) from error
    return public_key


@transaction.atomic
def note_restore(*, made_at: str, now: datetime) -> None:
    """Whatever happened after the backup was made is gone, and the log must show that."""
    subject = Installation.objects.get()
    record(events.RESTORED, subject=subject, actor=None, now=now, details={"backup_made_at": made_at})
