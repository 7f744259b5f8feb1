"""What the operator does about revocation: loads lists, and lets authorities be asked."""

from datetime import datetime

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.rules.refusals import BadInput
from core.signatures import events, jobs
from core.signatures.kinds import REVOCATION_LIST
from core.signatures.lists import keep_list, read_list, verify_list
from core.signatures.models import KeptList, OnlinePolicy

MOST_BYTES_AT_ONCE = 200_000


def load_list(*, file: File, actor: User, now: datetime) -> KeptList:
    """A worker verifies a large list, and checks again the stored signatures that it bears on."""
    require(actor, Permission.SETTLE)
    found, row = read_list(REVOCATION_LIST.read(file), now=now)
    if len(found.der) <= MOST_BYTES_AT_ONCE:
        verify_list(found, row)
    if row.state == KeptList.State.FORGED:
        raise BadInput("broken_list", _("The list's signature is not that of “%s”. Download it again.") % row)
    with transaction.atomic():
        row = keep_list(found, row)
        record(events.LIST_LOADED, subject=row, actor=actor, now=now, details={"file": row.exhibit_id})
        jobs.start(jobs.follow_list, kept=str(row.pk), now=now)
    return row


@transaction.atomic
def set_online_policy(
    *, is_on: bool, actor: User, now: datetime, allows_private_addresses: bool = False
) -> OnlinePolicy:
    require(actor, Permission.ADMINISTER)
    facts = {"is_on": is_on, "allows_private_addresses": allows_private_addresses}
    policy, _is_new = OnlinePolicy.objects.update_or_create(pk=1, defaults=facts)
    record(events.ONLINE_POLICY_SET, subject=policy, actor=actor, now=now, details=facts)
    return policy
