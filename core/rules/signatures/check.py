"""Judges each signature in a file: its document, key, time, chain and revocation."""

import hashlib
from datetime import datetime

from core.rules.signatures import stamps
from core.rules.signatures.certificates import OCSP_SIGNING, SIGNS_DOCUMENTS, TIME_STAMPING, Certificate
from core.rules.signatures.crl import RevocationList
from core.rules.signatures.effort import Effort
from core.rules.signatures.findings import Finding
from core.rules.signatures.forms.envelope import Claim, Envelope, Signed
from core.rules.signatures.forms.reader import read_envelope
from core.rules.signatures.hashes import SHA_256, Content, is_strong
from core.rules.signatures.holders import Holder, holder_of
from core.rules.signatures.ocsp import Answer
from core.rules.signatures.report import Link, Report, SignerReport
from core.rules.signatures.revocation import REVOKED, Lookup, Revocations, Source
from core.rules.signatures.trust import Chains, Trust

_EXTENSIONS = {Certificate: "cer", Answer: "ocsp", RevocationList: "crl"}


def check(
    signature: bytes,
    *,
    document: Content | None,
    trust: Trust,
    at: datetime,
    lookup: Lookup = lambda _issuer: (),
    most_hashed_mb: float = 200,
) -> Report:
    """As of `at`, or of an earlier trusted time stamp. A file that can't be read raises a refusal.

    Without a `document`, the signature is checked against what its own file holds.
    """
    envelope = read_envelope(signature, document)
    effort = Effort(most_hashed_mb=most_hashed_mb)
    judge = _Judge(envelope, document, Chains(trust, envelope.certificates, effort), lookup, at)
    return Report(
        form=envelope.form,
        known_at=at,
        signature_sha256=hashlib.sha256(signature).hexdigest(),
        document_sha256=document.digest(SHA_256).hex() if document else None,
        signers=[judge.signer(signed) for signed in envelope.signatures],
        evidence=judge.evidence,
        trusted=sorted(name for name in judge.evidence if name.removesuffix(".cer") in trust.by_fingerprint),
    )


class _Judge:
    def __init__(
        self, envelope: Envelope, document: Content | None, chains: Chains, lookup: Lookup, at: datetime
    ) -> None:
        self.carried, self.document, self.chains, self.at = envelope.certificates, document, chains, at
        self.revocations = Revocations(chains, lookup)
        self.revocations.carry(envelope)
        self.evidence: dict[str, bytes] = {}

    def signer(self, signed: Signed) -> SignerReport:
        certificate = next(filter(signed.is_signer, self.carried), None)
        report = SignerReport(
            holder=holder_of(certificate) if certificate else Holder(),
            family=signed.scheme.family,
            hash=signed.scheme.hash,
            level=signed.level,
            judged_at=self.at,
            claimed_at=signed.claimed_at,
            notes=list(signed.notes),
        )
        weak = [claim.hash for claim in signed.claims if not is_strong(claim.hash)]
        if weak or not signed.scheme.is_accepted:
            report.problems.append(
                Finding("unsupported_algorithm", {"name": weak[0] if weak else str(signed.scheme)})
            )
            return report
        is_other_file = self.document is not None and self.document not in signed.covers
        faults = (
            ["other_file"]
            if is_other_file
            else [each.fault for each in signed.claims if not self._holds(each)]
        )
        report.problems += [*map(Finding, faults[:1]), *signed.problems]
        if certificate is None:
            report.problems.append(Finding("no_certificate"))
            return report
        if not stamps.is_signed(signed, certificate, self.chains):
            report.problems.append(Finding("broken_signature"))
        not_before = self._stamps(signed, report, is_on_document=not faults)
        self._certificate(certificate, report, not_before)
        return report

    def _holds(self, claim: Claim) -> bool:
        self.chains.effort.hash(claim.content, claim.hash)
        return claim.content.has_digest(claim.hash, claim.digest)

    def _stamps(self, signed: Signed, report: SignerReport, *, is_on_document: bool) -> datetime | None:
        """Moves the time of judgement back to a stamp on the signature, and gives the latest on the document."""
        earlier = []
        for stamp in signed.stamps:
            token = stamps.read_token(stamp)
            chain = self._stamp(token, compares=stamp.is_on_signature or is_on_document) if token else None
            if token is None or chain is None:
                _add(report.problems, Finding("broken_time_stamp"))
            elif not chain:
                _add(report.notes, Finding("untrusted_time_stamp"))
            elif not stamp.is_on_signature:
                earlier.append(token.at)
            elif report.stamped_at is None or token.at < report.stamped_at:
                report.stamped_at, report.stamped_by = token.at, str(chain[0])
                report.judged_at = min(token.at, self.at)
        return max(earlier, default=None)

    def _stamp(self, token: stamps.Token, *, compares: bool) -> list[Certificate] | None:
        """The chain that vouches for it, which is empty if none does. None if it is broken."""
        if not stamps.is_strong_enough(token):
            return []
        if compares and not self._holds(token.imprint):
            return None
        self.chains.carry(token.envelope.certificates)
        self.revocations.carry(token.envelope)
        service = next(filter(token.signed.is_signer, self.chains.known), None)
        if service is None:
            return []
        if not all(map(self._holds, token.signed.claims)) or not stamps.is_signed(
            token.signed, service, self.chains
        ):
            return None
        chain = stamps.vouching_for(token, service, self.chains, self.revocations)
        self._keep(*chain)
        return chain

    def _certificate(
        self, certificate: Certificate, report: SignerReport, not_before: datetime | None
    ) -> None:
        report.is_qualified = certificate.is_qualified
        if not certificate.is_qualified:
            report.notes.append(Finding("not_qualified"))
        is_service = certificate.is_authority or certificate.purposes & {TIME_STAMPING, OCSP_SIGNING}
        if is_service or not certificate.may(SIGNS_DOCUMENTS):
            report.problems.append(Finding("not_for_signing"))
        chain = self.chains.chain(certificate, report.judged_at)
        for each, issuer in self.chains.links(chain) or [(certificate, None)]:
            report.chain.append(self._link(each, issuer, report))
            if not each.is_valid_at(report.judged_at) or (not_before and not_before > each.last_at):
                dates = {"first_at": each.first_at.isoformat(), "last_at": each.last_at.isoformat()}
                report.problems.append(Finding("certificate_expired", {"name": str(each), **dates}))
        if not chain:
            report.problems.append(Finding("untrusted_signature", {"name": str(certificate.issuer)}))

    def _link(self, certificate: Certificate, issuer: Certificate | None, report: SignerReport) -> Link:
        self._keep(certificate)
        link = Link(
            name=str(certificate),
            sha256=certificate.fingerprint,
            first_at=certificate.first_at,
            last_at=certificate.last_at,
            is_trusted=certificate.is_authority and certificate in self.chains.trust,
        )
        if issuer is None:
            return link
        link.revocation, statement = self.revocations.standing(certificate, issuer, report.judged_at)
        if statement:
            self._keep(issuer, *statement.evidence)
            link.source = "OCSP" if isinstance(statement.evidence[0], Answer) else "CRL"
            link.stated_at, link.revoked_at = statement.issued_at, statement.revoked_at
        if link.revoked_at:
            facts = {"name": link.name, "revoked_at": link.revoked_at.isoformat()}
            if link.revocation == REVOKED:
                report.problems.append(Finding("certificate_revoked", facts))
            else:
                report.notes.append(Finding("revoked_later", facts))
        return link

    def _keep(self, *pieces: Source | Certificate) -> None:
        self.evidence |= {evidence_name(piece): piece.der for piece in pieces}


def evidence_name(piece: Source | Certificate) -> str:
    return f"{hashlib.sha256(piece.der).hexdigest()}.{_EXTENSIONS[type(piece)]}"


def _add(findings: list[Finding], finding: Finding) -> None:
    if finding not in findings:
        findings.append(finding)
