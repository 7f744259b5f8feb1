"""What a check can find. A finding is stored as a code, and put into its reader's language when shown."""

from dataclasses import dataclass, field
from datetime import datetime

from core.rules import formats
from core.rules.i18n import _, gettext_noop

DISPROOFS = {
    "other_file": gettext_noop("The signature was made for another file. Download the document again and sign it unchanged."),
    "wrong_digest": gettext_noop("What was signed has been changed since: its digest is not the one in the signature."),
    "pdf_changed": gettext_noop("Something other than signatures has been added to the PDF, or changed in it."),
    "unsigned_file": gettext_noop("The container holds “%(name)s”, which no signature covers."),
    "broken_signature": gettext_noop("The signature doesn't match its certificate, or the key is unusable or too weak."),
    "broken_time_stamp": gettext_noop("A time stamp is damaged, or was made for something else."),
    "not_for_signing": gettext_noop("The certificate is not meant for signing documents."),
    "certificate_expired": gettext_noop("The certificate of “%(name)s” is valid only from %(first_at)s to %(last_at)s."),
    "certificate_revoked": gettext_noop("The certificate of “%(name)s” was revoked or suspended on %(revoked_at)s."),
}  # fmt: skip
"""Each shows that the signature is invalid. Other problems show only that it can't be relied on here."""

_OTHERS = {
    "no_certificate": gettext_noop("The signature doesn't hold its signer's certificate. Sign again with the certificate included."),
    "unsupported_algorithm": gettext_noop("The signature's algorithm (%(name)s) is too weak, or is none of DSTU 4145, ECDSA and RSA."),
    "untrusted_signature": gettext_noop("No trusted authority vouches for the signer's certificate, from “%(name)s”."),
    "not_qualified": gettext_noop("The certificate doesn't state that it is qualified."),
    "untrusted_time_stamp": gettext_noop("A time stamp is not from a trusted service, so it was left aside."),
    "revoked_later": gettext_noop("The certificate of “%(name)s” was revoked or suspended on %(revoked_at)s, after the time at which the signature is judged."),
    "visible_mark": gettext_noop("The signature draws a mark on a page. Read the document in its unsigned original, where nothing can be covered."),
    "countersigned": gettext_noop("The signature carries a countersignature, which was not checked."),
}  # fmt: skip


@dataclass(frozen=True)
class Finding:
    code: str
    facts: dict[str, str] = field(default_factory=dict)
    """A name that ends in `_at` has an instant in ISO form."""

    @property
    def message(self) -> str:
        facts = {
            name: formats.clock(datetime.fromisoformat(fact)) if name.endswith("_at") else fact
            for name, fact in self.facts.items()
        }
        return _((DISPROOFS | _OTHERS)[self.code]) % facts
