"""Signed JSON: one way to write a document's bytes, and Ed25519 over them."""

import hashlib
from collections.abc import Mapping
from typing import Any

import orjson
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

KEY_SUCCESSION = "rezerv-key-succession/1"


def canonical(document: Any) -> bytes:
    """RFC 8785 for what we write: ASCII keys in order, no spaces, UTF-8, and only whole numbers."""
    return orjson.dumps(document, option=orjson.OPT_SORT_KEYS)


def digest(document: Any) -> str:
    return hashlib.sha256(canonical(document)).hexdigest()


def public_key_of(key: Ed25519PrivateKey) -> str:
    return key.public_key().public_bytes_raw().hex()


def sign(document: Mapping[str, Any], key: Ed25519PrivateKey) -> dict[str, Any]:
    """The document with `public_key` and `signature` added. The signature covers all but itself."""
    signed = {**document, "public_key": public_key_of(key)}
    return signed | {"signature": key.sign(canonical(signed)).hex()}


def is_signed(document: Mapping[str, Any]) -> bool:
    """Whether the key that the document names has signed it. Whose key that is, the caller must check."""
    body = {name: value for name, value in document.items() if name != "signature"}
    try:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(document["public_key"]))
        key.verify(bytes.fromhex(document["signature"]), canonical(body))
    except (InvalidSignature, KeyError, TypeError, ValueError):
        return False
    return True
