"""Signatures that others made, with what their README says of each."""

from datetime import datetime
from typing import NamedTuple

from core.rules.signatures.certificates import read_certificates
from core.rules.signatures.check import check
from core.rules.signatures.hashes import Content
from core.rules.signatures.trust import Trust
from tests.support.data import realdata


def path(name):
    return realdata("signatures") / name


def paths(*patterns):
    return [found for pattern in patterns for found in sorted(path("").glob(pattern))]


def trusting(*patterns):
    return Trust(each for file in paths(*patterns) for each in read_certificates(file.read_bytes()))


class Sample(NamedTuple):
    name: str
    document: str | None
    trust: tuple[str, ...]
    day: str
    problems: tuple[str, ...] = ()
    revocation: tuple[str, ...] = ("unknown",)

    @property
    def content(self):
        return path(self.name).read_bytes()

    def check(self, content=None, *, document=None, day=None, trust=None):
        document = document or (self.document and path(self.document).read_bytes())
        return check(
            content or self.content,
            document=document and Content(document),
            trust=trust or trusting(*self.trust),
            at=datetime.fromisoformat(f"{day or self.day}T12:00Z"),
        )


def _container(name, document, day, *revocation):
    stem = name.partition(".")[0]
    document = document and f"containers/documents/{stem}/{document}"
    return Sample(f"containers/{name}", document, (f"containers/certs/{stem}/*",), day, (), revocation)


CZO, NATIONAL = ("ca/CACertificates.Test.p7b", "ca/czo-test-*.cer"), ("ca/CACertificates-2023.p7b",)
NEW, OLD = ("ca/3da-root-2022.cer",), ("ca/3da-root-old.cer",)
UNTRUSTED = ("untrusted_signature",)
SAMPLES = {
    sample.name.rpartition("/")[2].partition(".")[0]: sample
    for sample in [
        *(
            Sample(
                f"czo/{kind}-{level}.p7s",
                "docs/test.txt",
                CZO,
                "2024-03-05",
                (),
                ("good" if "x" in level else "unknown",),
            )
            for kind in ("gost", "kupyna", "rsa", "ecdsa")
            for level in ("bes", "t", "c", "x-long", "x-full")
        ),
        Sample("czo/gost-bes-detached-2023.p7s", "docs/test.txt", CZO, "2023-02-22"),
        Sample("uapki/3da-bes.p7s", "docs/fox.txt", NEW, "2023-09-20"),
        Sample("uapki/3da-detached.p7s", "docs/fox.txt", NEW, "2023-09-20"),
        Sample("uapki/policy-attr.p7s", None, OLD, "2021-11-03"),
        Sample("uapki/kupyna-2021-bad-digest.p7s", None, OLD, "2021-11-03", ("wrong_digest",)),
        Sample("uapki/keyid-no-cert.p7s", None, OLD, "2021-11-03", ("no_certificate",)),
        Sample("uapki/t-with-title.p7s", None, OLD, "2021-11-03", UNTRUSTED),
        # On this day the certificate was valid, but the stamp inside shows that it signed later.
        Sample("privatbank/test-2016.p7s", None, NATIONAL, "2015-06-01", ("certificate_expired", *UNTRUSTED)),
        Sample("xades/czo-2026-xades-bt-kupyna-detached.xml", "xades/Test.xml", CZO, "2026-04-28", UNTRUSTED),
        _container("asics-cades-b.asics", "test.text", "2019-07-31", "unknown"),
        _container("asice-cades-b-two-files.asice", "test2.text", "2019-07-31", "unknown"),
        _container("asice-cades-lta.sce", "test.text", "2022-03-17", "unknown"),
        _container("asice-xades-lt-ecdsa.asice", "test.txt", "2024-09-03", "good"),
        _container("asice-xades-lt-two-signers.asice", "test.txt", "2024-06-21", "good", "good"),
        _container("pades-lt.pdf", None, "2024-09-14", "good"),
    ]
}
XADES = SAMPLES["czo-2026-xades-bt-kupyna-detached"]


def problems(report):
    return [problem.code for signer in report.signers for problem in signer.problems]
