"""Tamper evidence. Writers only tag their own entries; a timer chains them afterwards, so nobody queues."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Count, Max, QuerySet
from django.utils.translation import gettext as _

from core.audit.models import AuditEntry, AuditLink
from core.db.locks import try_lock
from core.keys import keyring
from core.rules.progress import Report, unreported
from core.rules.refusals import BadInput, Fault

BATCH = 1000
# Entries commit out of order, but not by this many. The hourly pass from the start finds any that did.
LOOK_BACK = 5000
MOST_FAULTS = 100


@dataclass(frozen=True)
class Verdict:
    head: AuditLink | None
    chained: int
    waiting: int
    faults: list[Fault]

    @property
    def is_intact(self) -> bool:
        return not self.faults


def _head() -> AuditLink | None:
    return AuditLink.objects.order_by("number").last()


def _unchained() -> QuerySet[AuditEntry]:
    return AuditEntry.objects.filter(link=None).order_by("id")


def _digest(number: int, entry: AuditEntry, *, previous: str) -> str:
    return keyring().mac("audit-link/1", f"{number} {previous} {entry.pk} {entry.true_tag()}".encode())


def chain_entries(*, from_start: bool = False) -> None:
    waiting = _unchained()
    if not from_start and (head := _head()):
        waiting = waiting.filter(id__gt=head.entry_id - LOOK_BACK)
    # Asked outside the transaction, which on SQLite takes the write lock.
    while waiting.exists() and _chain_batch(waiting):
        pass


@transaction.atomic
def _chain_batch(waiting: QuerySet[AuditEntry]) -> bool:
    if not try_lock("audit chain"):
        return False
    links = [_head() or AuditLink(number=0, digest="")]
    for entry in waiting[:BATCH]:
        number = links[-1].number + 1
        digest = _digest(number, entry, previous=links[-1].digest)
        links.append(AuditLink(number=number, entry=entry, digest=digest))
    AuditLink.objects.bulk_create(links[1:])
    return True


def verify(*, noted_head: str = "", report: Report = unreported) -> Verdict:
    """Check every entry and link. Only a head noted earlier can show that the log's end was cut off."""
    faults = [*check_noted(noted_head)] if noted_head else []
    # Before the head is read, so that an entry chained meanwhile is in one of the two sets.
    waiting = list(_unchained())
    head = _head()
    chained = head.number if head else 0
    faults += _check_links(up_to=chained, report=report)
    faults += [_inserted(entry.pk) for entry in waiting if entry.tag != entry.true_tag()]
    copies = AuditEntry.objects.values("nonce").annotate(rows=Count("id"), last=Max("id")).filter(rows__gt=1)
    faults += [_inserted(copy["last"]) for copy in copies]
    return Verdict(head, chained, len(waiting), list(dict.fromkeys(faults))[:MOST_FAULTS])


def check_noted(noted_head: str) -> Iterator[Fault]:
    match = re.fullmatch(r"([0-9]{1,15}):([0-9a-f]{64})", noted_head.strip().lower())
    if not match:
        raise BadInput("invalid_head", _("A head is a number, a colon and 64 hexadecimal digits."))
    if not AuditLink.objects.filter(number=match[1], digest=match[2]).exists():
        message = _("The chain doesn't hold the head that you noted: it was cut short or rewritten since.")
        yield Fault(code="head_missing", message=message)


def _check_links(*, up_to: int, report: Report) -> Iterator[Fault]:
    previous = AuditLink(number=0, digest="")
    ahead = AuditLink.objects.filter(number__lte=up_to).order_by("number")
    while links := list(ahead.filter(number__gt=previous.number)[:BATCH]):
        entries = AuditEntry.objects.in_bulk([link.entry_id for link in links])
        for link in links:
            yield from _check_link(link, entries.get(link.entry_id), previous=previous)
            previous = link
        report(previous.number, up_to)


def _check_link(link: AuditLink, entry: AuditEntry | None, *, previous: AuditLink) -> Iterator[Fault]:
    follows = link.number == previous.number + 1
    if not follows:
        yield Fault(
            code="removed", message=_("The chain has lost what came before entry %s.") % link.entry_id
        )
    if entry is None:
        yield Fault(code="removed", message=_("Entry %s was removed.") % link.entry_id)
    elif follows and link.digest != _digest(link.number, entry, previous=previous.digest):
        yield Fault(code="changed", message=_("Entry %s, or its place in the chain, was changed.") % entry.pk)
    elif entry.tag != entry.true_tag():
        yield _inserted(entry.pk)


def _inserted(entry_id: int) -> Fault:
    return Fault(
        code="inserted",
        message=_("Entry %s is not as the platform wrote it: it was inserted or altered.") % entry_id,
    )
