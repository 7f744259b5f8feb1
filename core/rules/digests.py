import hashlib
import json


def digest(value: object) -> str:
    """A fingerprint of plain values. Acts store these, so the way in which it is made must never change."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()
