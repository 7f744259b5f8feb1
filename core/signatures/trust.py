"""The certificates that the operator trusts."""

from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from core.accounts.models import User
from core.accounts.roles import Permission, require
from core.audit.services import record
from core.db.locks import lock
from core.files.services import store_upload
from core.rules.refusals import BadInput
from core.rules.signatures import der
from core.rules.signatures.certificates import OCSP_SIGNING, TIME_STAMPING, Certificate, read_certificates
from core.rules.signatures.trust import Trust
from core.signatures import events
from core.signatures.kinds import CERTIFICATES
from core.signatures.models import Bundle, TrustedAuthority

Kind = TrustedAuthority.Kind


class Loaded(NamedTuple):
    trusted: list[TrustedAuthority]
    bundle: Bundle | None


def current_trust() -> Trust:
    return _trust_of(frozenset(TrustedAuthority.objects.values_list("fingerprint", flat=True)))


@lru_cache(maxsize=1)
def _trust_of(fingerprints: frozenset[str]) -> Trust:
    certificates = []
    for fingerprint, content in TrustedAuthority.objects.values_list("fingerprint", "certificate"):
        try:
            certificates += [Certificate(bytes(content))] if fingerprint in fingerprints else []
        except der.MALFORMED:
            continue  # Release 1.0.0 read less of a certificate, and may have stored a malformed one.
    return Trust(certificates)


def load_certificates(*, certificate: File, actor: User, now: datetime) -> Loaded:
    """Trusts all that the file holds. What the last bundle had and this one lacks stays trusted until removed."""
    require(actor, Permission.SETTLE)
    found = [_row(each) for each in read_certificates(CERTIFICATES.read(certificate))]
    if all(row.kind == Kind.OTHER for row in found):
        raise BadInput(
            "not_an_authority", _("“%s” is not a certification authority's certificate.") % found[0]
        )
    with transaction.atomic():
        lock("authorities")
        had = {row.fingerprint: row for row in TrustedAuthority.objects.defer("certificate")}
        new = TrustedAuthority.objects.bulk_create(row for row in found if row.fingerprint not in had)
        bundle = _keep_bundle(certificate, found, new, actor=actor, now=now) if len(found) > 1 else None
        for row in [] if bundle else new:
            record(
                events.AUTHORITY_TRUSTED,
                subject=row,
                actor=actor,
                now=now,
                details={"sha256": row.fingerprint},
            )
    return Loaded([had.get(row.fingerprint, row) for row in found], bundle)


def _row(certificate: Certificate) -> TrustedAuthority:
    services = {TIME_STAMPING: Kind.TIME_STAMPS, OCSP_SIGNING: Kind.OCSP}
    service = next(
        (kind for purpose, kind in services.items() if purpose in certificate.purposes), Kind.OTHER
    )
    return TrustedAuthority(
        name=str(certificate),
        fingerprint=certificate.fingerprint,
        certificate=certificate.der,
        expires_at=certificate.last_at,
        kind=Kind.AUTHORITY if certificate.is_authority else service,
        algorithm=certificate.family,
    )


def _keep_bundle(
    upload: File,
    found: Sequence[TrustedAuthority],
    new: Sequence[TrustedAuthority],
    *,
    actor: User,
    now: datetime,
) -> Bundle:
    last, listed = Bundle.objects.first(), {row.fingerprint for row in found}
    dropped = (
        [
            _outline(_row(each))
            for each in read_certificates(last.file.read())
            if each.fingerprint not in listed
        ]
        if last
        else []
    )
    bundle = Bundle.objects.create(
        number=last.number + 1 if last else 1,
        file=store_upload(upload, kind=CERTIFICATES, actor=actor, now=now, company_id=None),
        size=len(found),
        added=[_outline(row) for row in new],
        dropped=dropped,
    )
    details = {"sha256": bundle.file.sha256, "added": len(new), "dropped": len(dropped)}
    record(events.BUNDLE_LOADED, subject=bundle, actor=actor, now=now, details=details)
    return bundle


def _outline(row: TrustedAuthority) -> dict[str, Any]:
    facts = {name: getattr(row, name) for name in ("name", "fingerprint", "kind", "algorithm")}
    return facts | {"expires_at": row.expires_at.isoformat()}


def dropped_but_trusted() -> QuerySet[TrustedAuthority]:
    """What earlier bundles listed and the last one doesn't."""
    dropped = {
        each["fingerprint"] for listed in Bundle.objects.values_list("dropped", flat=True) for each in listed
    }
    if dropped and (last := Bundle.objects.first()):
        dropped -= {each.fingerprint for each in read_certificates(last.file.read())}
    return TrustedAuthority.objects.filter(fingerprint__in=dropped).defer("certificate")


@transaction.atomic
def distrust_authority(*, authority: TrustedAuthority, actor: User, now: datetime) -> None:
    """Signatures that were verified before stay so."""
    require(actor, Permission.SETTLE)
    details = {"sha256": authority.fingerprint}
    record(events.AUTHORITY_REMOVED, subject=authority, actor=actor, now=now, details=details)
    authority.delete()


@transaction.atomic
def distrust_dropped(*, actor: User, now: datetime) -> None:
    require(actor, Permission.SETTLE)
    lock("authorities")
    for authority in dropped_but_trusted():
        distrust_authority(authority=authority, actor=actor, now=now)
