"""The installation's secrets. They live in one owner-only file, never in the database."""

import hmac
import json
import os
import secrets
import tempfile
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from django.conf import settings

from core.disk import flush_to_disk
from core.rules import signing
from core.rules.refusals import BadInput

FORMAT = "rezerv-keyring/1"
SEALED_FORMAT = b"\x01"


class CannotUnseal(Exception):
    """The bytes were changed, belong elsewhere, or were sealed with a key that this keyring lacks."""


@dataclass(frozen=True, repr=False)
class Keyring:
    """Keys are hex. In each list the last is in use, and earlier ones still open and verify older data."""

    django_secret: str
    mac_key: str
    sealing_keys: list[str]
    signing_keys: list[str]

    @classmethod
    def open_or_create(cls, path: Path) -> Self:
        if not path.exists():
            with suppress(FileExistsError):  # another process got there first
                cls(_new_key(), _new_key(), [_new_key()], [_new_key()]).save(path)
        return cls.read(path)

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            stored = json.loads(path.read_bytes())
            if stored.pop("format") != FORMAT:
                raise ValueError(f"it is not a {FORMAT} file")
            return cls(**stored)
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise BadInput("unreadable_keyring", f"Can't read the keys in {path}: {error}") from error

    def save(self, path: Path, *, overwrite: bool = False) -> None:
        """The file appears whole or not at all."""
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, path.name)
            draft.touch(mode=0o600)
            with draft.open("w") as file:
                json.dump({"format": FORMAT, **asdict(self)}, file, indent=2)
                file.flush()
                os.fsync(file.fileno())
            (os.replace if overwrite else os.link)(draft, path)
        flush_to_disk(path.parent)

    def rotated(self) -> Self:
        return replace(
            self, sealing_keys=[*self.sealing_keys, _new_key()], signing_keys=[*self.signing_keys, _new_key()]
        )

    def seal(self, content: bytes, *, context: str) -> bytes:
        """AES-256-GCM. `context` names the row that the bytes belong to, so they can't be moved to another."""
        number = len(self.sealing_keys) - 1
        nonce = secrets.token_bytes(12)
        sealed = AESGCM(bytes.fromhex(self.sealing_keys[number])).encrypt(nonce, content, context.encode())
        return SEALED_FORMAT + number.to_bytes(2) + nonce + sealed

    def unseal(self, sealed: bytes | memoryview, *, context: str) -> bytes:
        number, nonce, body = int.from_bytes(sealed[1:3]), bytes(sealed[3:15]), bytes(sealed[15:])
        try:
            return AESGCM(bytes.fromhex(self.sealing_keys[number])).decrypt(nonce, body, context.encode())
        except (IndexError, InvalidTag, ValueError) as error:
            raise CannotUnseal(f"{context} doesn't open with sealing key {number}") from error

    def mac(self, purpose: str, content: bytes) -> str:
        """A tag for comparing and chaining, from which nobody without the key can guess the content."""
        return hmac.digest(bytes.fromhex(self.mac_key), f"{purpose}\0".encode() + content, "sha256").hex()

    @property
    def fingerprint(self) -> str:
        """What a database knows its keyring by. Rotation doesn't change it."""
        return self.mac("installation", b"")

    def sign(self, document: dict[str, Any]) -> dict[str, Any]:
        return signing.sign(document, _private_key(self.signing_keys[-1]))

    @property
    def public_keys(self) -> list[str]:
        return [signing.public_key_of(_private_key(key)) for key in self.signing_keys]

    @property
    def successions(self) -> list[dict[str, Any]]:
        """Each signing key's signed word on which key followed it."""
        return [
            signing.sign({"format": signing.KEY_SUCCESSION, "next_key": next_key}, _private_key(key))
            for key, next_key in zip(self.signing_keys, self.public_keys[1:], strict=False)
        ]


def keyring() -> Keyring:
    """Read again whenever the file changes, so a rotation needs no restart."""
    status = settings.KEYRING_PATH.stat()
    return _load(settings.KEYRING_PATH, status.st_ino, status.st_mtime_ns)


@lru_cache(maxsize=1)
def _load(path: Path, *_version: int) -> Keyring:
    return Keyring.read(path)


@lru_cache
def _private_key(key: str) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(bytes.fromhex(key))


def _new_key() -> str:
    return secrets.token_hex(32)
