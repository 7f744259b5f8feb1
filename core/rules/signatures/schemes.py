"""How a signature was made: the kind of key, and the hash."""

from dataclasses import dataclass

from core.rules.signatures.der import Node
from core.rules.signatures.hashes import GOST, SHA_1, hash_named, is_strong

RSA, ECDSA, DSTU_4145 = "RSA", "ECDSA", "DSTU 4145"
DSTU_LITTLE_ENDIAN, DSTU_BIG_ENDIAN = "1.2.804.2.1.1.1.1.3.1.1", "1.2.804.2.1.1.1.1.3.1.1.1.1"
DSTU_KUPYNA = "1.2.804.2.1.1.1.1.3.6.1"
RSA_KEY, RSA_PSS, EC_KEY = "1.2.840.113549.1.1.1", "1.2.840.113549.1.1.10", "1.2.840.10045.2.1"


@dataclass(frozen=True)
class Scheme:
    family: str
    hash: str
    is_big_endian: bool = False
    """DSTU 4145 only."""
    is_pss: bool = False

    def __str__(self) -> str:
        return f"{self.family}, {self.hash}" if self.hash else self.family

    @property
    def is_accepted(self) -> bool:
        return self.family in (RSA, ECDSA, DSTU_4145) and is_strong(self.hash)


_SCHEMES = {
    DSTU_LITTLE_ENDIAN: Scheme(DSTU_4145, GOST),
    DSTU_BIG_ENDIAN: Scheme(DSTU_4145, GOST, is_big_endian=True),
    **{
        f"1.2.804.2.1.1.1.1.3.6.{arc}{basis}": Scheme(DSTU_4145, f"Kupyna-{bits}")
        for arc, bits in enumerate((256, 384, 512), 1)
        for basis in ("", ".1")
    },
    "1.2.840.113549.1.1.5": Scheme(RSA, SHA_1),
    **{
        f"1.2.840.113549.1.1.{arc}": Scheme(RSA, f"SHA-{bits}")
        for arc, bits in enumerate((256, 384, 512, 224), 11)
    },
    **{
        f"1.2.840.10045.4.3.{arc}": Scheme(ECDSA, f"SHA-{bits}")
        for arc, bits in enumerate((224, 256, 384, 512), 1)
    },
}


def read_scheme(algorithm: Node, *, digest: str = "") -> Scheme:
    """CMS may name only the key's algorithm, and leave the hash to the signer's `digest`."""
    oid = algorithm[0].oid
    if oid == RSA_PSS:
        named = algorithm[1].tagged(0)
        return Scheme(RSA, hash_named(named[0][0].oid) if named else SHA_1, is_pss=True)
    if oid in (RSA_KEY, EC_KEY):
        return Scheme(RSA if oid == RSA_KEY else ECDSA, digest)
    return _SCHEMES.get(oid, Scheme(oid, ""))
