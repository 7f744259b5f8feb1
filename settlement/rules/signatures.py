"""Checks a CMS signature (.p7s), detached or enveloping, against one file. Nothing is fetched.

RSA and ECDSA are verified or refused. DSTU 4145 can't be checked here, so it is read and never verified.
"""

import asyncio
import hashlib
import logging
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime

from asn1crypto import cms, x509

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import BadInput
from settlement.rules.certificates import MALFORMED, Holder, der_blocks, holder_of

DSTU_4145 = "DSTU 4145"
_ALGORITHMS = {"1.2.840.113549.1.1.": "RSA", "1.2.840.10045.": "ECDSA", "1.2.804.2.1.1.1.1.3.": DSTU_4145}
_MOST_SIGNERS = 10


@dataclass(frozen=True, kw_only=True)
class Signer:
    holder: Holder
    algorithm: str
    verified: bool


def check_signature(
    signature: bytes, *, document: bytes, edrpou: str, authorities: Sequence[bytes], now: datetime
) -> list[Signer]:
    """The signers for the company with this ЄДРПОУ; a file may hold a person's signature and a seal."""
    try:
        signed = _signed_data(signature)
        enveloped = signed["encap_content_info"]["content"].native
        found = [(info, _certificate(signed, info)) for info in signed["signer_infos"]]
        holders = [holder_of(certificate) for _info, certificate in found]
        algorithms = [_algorithm(info) for info, _certificate in found]
        if enveloped is not None and enveloped != document:
            raise _other_file()
        signers = []
        for (info, certificate), holder, algorithm in zip(found, holders, algorithms, strict=True):
            if holder.edrpou not in ("", edrpou):
                continue
            _check_digest(info, document)
            _check_dates(certificate, now)
            if algorithm != DSTU_4145:
                _verify(signed, info, holder, document, authorities, now)
            signers.append(Signer(holder=holder, algorithm=algorithm, verified=algorithm != DSTU_4145))
    except MALFORMED as error:
        message = _("The file is not a signature in CMS form (.p7s).")
        raise BadInput("unreadable_signature", message) from error
    if not signers:
        message = _("The certificate belongs to the company with EDRPOU code %(found)s, not %(wanted)s.")
        raise BadInput("other_company", message % {"found": holders[0].edrpou, "wanted": edrpou})
    return signers


def _other_file() -> BadInput:
    message = _("The signature was made for another file. Download this one again and sign it unchanged.")
    return BadInput("other_file", message)


def _signed_data(signature: bytes) -> cms.SignedData:
    content = cms.ContentInfo.load(der_blocks(signature)[0])
    if content["content_type"].native != "signed_data":
        raise ValueError("not signed data")
    if not 0 < len(content["content"]["signer_infos"]) <= _MOST_SIGNERS:
        raise ValueError("no signer, or too many")
    return content["content"]


def _certificate(signed: cms.SignedData, info: cms.SignerInfo) -> x509.Certificate:
    wanted = info["sid"].chosen
    for choice in signed["certificates"] or ():
        certificate = choice.chosen
        if info["sid"].name == "subject_key_identifier":
            if certificate.key_identifier == wanted.native:
                return certificate
        elif (certificate.serial_number, certificate.issuer) == (
            wanted["serial_number"].native,
            wanted["issuer"],
        ):
            return certificate
    message = _(
        "The signature doesn't hold its signer's certificate. Sign again with the certificate included."
    )
    raise BadInput("no_certificate", message)


def _algorithm(info: cms.SignerInfo) -> str:
    identifier = info["signature_algorithm"]["algorithm"].dotted
    for prefix, name in _ALGORITHMS.items():
        if identifier.startswith(prefix):
            return name
    message = _("The signature's algorithm (%s) is none of RSA, ECDSA and DSTU 4145.")
    raise BadInput("unsupported_algorithm", message % identifier)


def _check_digest(info: cms.SignerInfo, document: bytes) -> None:
    """Tells the commonest slip from a forgery. Ukraine's national hashes aren't known here, and pass."""
    name = info["digest_algorithm"]["algorithm"].native
    for attribute in info["signed_attrs"] or () if name in hashlib.algorithms_guaranteed else ():
        is_digest = attribute["type"].native == "message_digest"
        if is_digest and attribute["values"][0].native != hashlib.new(name, document).digest():
            raise _other_file()


def _check_dates(certificate: x509.Certificate, now: datetime) -> None:
    first, last = certificate.not_valid_before, certificate.not_valid_after
    if not first <= now <= last:
        message = _("The certificate is valid only from %(first)s to %(last)s.")
        raise BadInput(
            "certificate_expired", message % {"first": formats.clock(first), "last": formats.moment(last)}
        )


def _verify(
    signed: cms.SignedData,
    info: cms.SignerInfo,
    holder: Holder,
    document: bytes,
    authorities: Sequence[bytes],
    now: datetime,
) -> None:
    # pyHanko is slow to load, and logs a traceback for each signature that it turns down.
    from pyhanko.sign.validation import KeyUsageConstraints, async_validate_detached_cms
    from pyhanko_certvalidator import ValidationContext

    logging.getLogger("pyhanko").setLevel(logging.CRITICAL)
    alone = signed.copy()
    alone["signer_infos"] = [info]
    # What an enveloping signature holds has been compared with the document, so all are checked as detached.
    alone["encap_content_info"] = {"content_type": signed["encap_content_info"]["content_type"]}
    roots = [x509.Certificate.load(der) for der in authorities]
    context = ValidationContext(trust_roots=roots, moment=now, allow_fetching=False)
    usage = KeyUsageConstraints(key_usage={"non_repudiation", "digital_signature"})
    check = async_validate_detached_cms(document, alone, context, context, key_usage_settings=usage)
    broken = _("The signature doesn't match this file and its certificate, or its algorithm is too weak.")
    try:
        # In a thread of its own, since the caller's may already run an event loop.
        with ThreadPoolExecutor(1) as thread:
            status = thread.submit(asyncio.run, check).result()
    except Exception as error:  # whatever stops the check, the signature is not verified
        raise BadInput("broken_signature", broken) from error
    if not (status.intact and status.valid):
        raise BadInput("broken_signature", broken)
    if not status.trusted:
        message = _(
            "No authority that the operator trusts vouches for this signing certificate, from “%s”. Ask the operator's settlement officer to add it, or use a paper copy."
        )
        raise BadInput("untrusted_signature", message % holder.issuer)
    if not status.bottom_line:
        message = _(
            "The signature's time stamp is broken, or from an authority that the operator doesn't trust."
        )
        raise BadInput("untrusted_time_stamp", message)
