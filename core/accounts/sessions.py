"""Sessions that a copy of the database doesn't give away: the cookie is kept as a tag, the content sealed."""

from base64 import b64decode, b64encode
from typing import Any

from django.contrib.sessions.backends import db
from django.utils import timezone

from core.keys import CannotUnseal, keyring


def _tag(session_key: str) -> str:
    return keyring().mac("session/1", session_key.encode())[:40]


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        row = next(iter(self.model.objects.filter(pk=_tag(self.session_key or ""))), None)
        if row and row.expire_date > timezone.now():
            return self.decode(row.session_data)
        self._session_key = None
        return {}

    def exists(self, session_key: str) -> bool:
        return super().exists(_tag(session_key or ""))

    def delete(self, session_key: str | None = None) -> None:
        if session_key := session_key or self.session_key:
            super().delete(_tag(session_key))

    def create_model_instance(self, data: dict[str, Any]) -> Any:
        row = super().create_model_instance(data)
        row.session_key = _tag(row.session_key)
        return row

    def encode(self, session_dict: dict[str, Any]) -> str:
        return b64encode(keyring().seal(self.serializer().dumps(session_dict), context="session")).decode()

    def decode(self, session_data: bytes | str) -> dict[str, Any]:
        try:
            return self.serializer().loads(keyring().unseal(b64decode(session_data), context="session"))
        except (CannotUnseal, ValueError):
            return {}
