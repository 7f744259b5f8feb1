"""Changing the operator's own details."""

from collections.abc import Mapping
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.installation import events
from core.installation.models import OperatorProfile
from core.rules import codes
from core.rules.refusals import BadInput, Fault

PROFILE_FIELDS = [
    "name",
    "edrpou",
    "vat_number",
    "eic",
    "iban",
    "bank_name",
    "address",
    "place",
    "signer_name",
    "signer_position",
    "signer_authority",
    "auction_contacts",
]
CODE_CHECKS = {
    "edrpou": codes.clean_edrpou,
    "vat_number": codes.clean_vat_number,
    "eic": codes.clean_eic,
    "iban": codes.clean_iban,
}
# Codes are often pasted in groups, with spaces that the checks take out.
LONGEST_TYPED_CODE = 60


@transaction.atomic
def update_profile(*, values: Mapping[str, str], actor: User, now: datetime) -> OperatorProfile:
    """Fields that `values` leaves out stay as they are. Issued documents keep the details that they had."""
    require(actor, Permission.ADMINISTER)
    values = _with_clean_codes(values)
    lock("operator profile")
    profile = OperatorProfile.load()
    changes = {name: value for name, value in values.items() if value != getattr(profile, name)}
    if changes:
        details = {name: {"from": getattr(profile, name), "to": value} for name, value in changes.items()}
        for name, value in changes.items():
            setattr(profile, name, value)
        profile.save()
        record(events.PROFILE_CHANGED, subject=profile, actor=actor, now=now, details=details)
    return profile


def _with_clean_codes(values: Mapping[str, str]) -> dict[str, str]:
    cleaned, faults = dict(values), []
    for name, clean in CODE_CHECKS.items():
        try:
            if values.get(name):
                cleaned[name] = clean(values[name])
        except BadInput as refusal:
            faults.append(Fault(code=refusal.code, message=refusal.message, field=name))
    if faults:
        raise BadInput("invalid", _("Some fields are wrong."), faults=faults)
    return cleaned
