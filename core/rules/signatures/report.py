"""What a check found. Its JSON is what the command prints and the platform stores."""

from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from core.rules.signatures.findings import DISPROOFS, Finding
from core.rules.signatures.holders import Holder
from core.rules.signatures.revocation import REVOKED, UNKNOWN

FORMAT = "rezerv-signature-report/1"

Json = dict[str, Any]


@dataclass(kw_only=True)
class Link:
    """A certificate in a signer's chain."""

    name: str
    sha256: str
    first_at: datetime
    last_at: datetime
    is_trusted: bool
    revocation: str = UNKNOWN
    source: str = ""
    """OCSP or CRL, as issued at `stated_at`."""
    stated_at: datetime | None = None
    revoked_at: datetime | None = None


@dataclass(kw_only=True)
class SignerReport:
    holder: Holder
    family: str
    hash: str
    level: str
    judged_at: datetime
    is_qualified: bool = False
    claimed_at: datetime | None = None
    """By the signer's own clock, which proves nothing."""
    stamped_at: datetime | None = None
    stamped_by: str = ""
    chain: list[Link] = field(default_factory=list)
    problems: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)

    @property
    def revocation(self) -> str:
        """Of the signer's own certificate, unless one above it is revoked."""
        found = [link.revocation for link in self.chain] or [UNKNOWN]
        return REVOKED if REVOKED in found else found[0]

    @property
    def is_disproved(self) -> bool:
        """An expired certificate disproves nothing while a stamp from an unknown service might save it."""
        open_codes = {"certificate_expired"} if Finding("untrusted_time_stamp") in self.notes else set()
        return any(problem.code in DISPROOFS.keys() - open_codes for problem in self.problems)

    def as_json(self) -> Json:
        facts = asdict(self, dict_factory=_plain)
        for kind in ("problems", "notes"):
            facts[kind] = [asdict(each) | {"message": each.message} for each in getattr(self, kind)]
        return facts.pop("holder") | {"valid": not self.problems, "revocation": self.revocation} | facts

    @classmethod
    def from_json(cls, facts: Json) -> "SignerReport":
        findings = {
            kind: [Finding(each["code"], each["facts"]) for each in facts[kind]]
            for kind in ("problems", "notes")
        }
        chain = [_build(Link, link) for link in facts["chain"]]
        return _build(cls, facts | findings | {"holder": _build(Holder, facts), "chain": chain})


@dataclass(kw_only=True)
class Report:
    form: str
    known_at: datetime
    """The instant as of which it was checked: the signature is known to have existed by then."""
    signature_sha256: str
    document_sha256: str | None
    signers: list[SignerReport]
    evidence: dict[str, bytes] = field(default_factory=dict)
    """Each certificate, answer and list that was relied on, under its SHA-256 and an extension."""
    trusted: list[str] = field(default_factory=list)
    """Those of the evidence that were trusted beforehand."""

    @property
    def is_valid(self) -> bool:
        return not any(signer.problems for signer in self.signers)

    @property
    def is_disproved(self) -> bool:
        return any(signer.is_disproved for signer in self.signers)

    def as_json(self) -> Json:
        return {
            "format": FORMAT,
            "valid": self.is_valid,
            "form": self.form,
            "known_at": self.known_at.isoformat(),
            "signature_sha256": self.signature_sha256,
            "document_sha256": self.document_sha256,
            "signers": [signer.as_json() for signer in self.signers],
            "evidence": sorted(self.evidence),
            "trusted": self.trusted,
        }

    @classmethod
    def from_json(cls, facts: Json) -> "Report":
        """The evidence keeps its names only."""
        signers = [SignerReport.from_json(each) for each in facts["signers"]]
        return _build(cls, facts | {"signers": signers, "evidence": dict.fromkeys(facts["evidence"], b"")})


def _plain(pairs: list[tuple[str, Any]]) -> Json:
    return {name: value.isoformat() if isinstance(value, datetime) else value for name, value in pairs}


def _build(kind: Any, facts: Json) -> Any:
    own = {name: facts[name] for name in kind.__dataclass_fields__}
    return kind(
        **own
        | {name: datetime.fromisoformat(own[name]) for name in own if name.endswith("_at") and own[name]}
    )
