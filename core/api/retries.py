"""Safe retries. A change and its stored answer commit together, so a repeat never makes the change again."""

import hashlib
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

import orjson
from django.core.exceptions import RequestDataTooBig
from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.api.json import body_too_large
from core.api.models import StoredAnswer
from core.db.locks import lock
from core.keys import keyring
from core.rules.refusals import BadInput, OutOfOrder

HEADER = "Idempotency-Key"
KEY = "^[!-~]{1,255}$"
KEPT_FOR = timedelta(days=1)


def applies_to(request: Request) -> bool:
    """Without a token nothing can be changed, so there is nothing to guard."""
    return request.method not in SAFE_METHODS and HEADER in request.headers and request.auth is not None


def once(request: Any, answer: Callable[[], Any]) -> HttpResponse:
    """Only a success is kept. A refusal has changed nothing, so the request may be mended and sent again."""
    key = request.headers[HEADER]
    if not re.fullmatch(KEY, key):
        message = _("An Idempotency-Key is 1 to 255 visible ASCII characters, such as a UUID.")
        raise BadInput("invalid_idempotency_key", message)
    # Keys are each token's own: an answer may hold what another token mustn't get, such as a new secret.
    key_tag = keyring().mac("idempotency-key/1", f"{request.auth.pk} {key}".encode())
    # The body is read here, so that a slow client holds no lock.
    request_tag = keyring().mac("idempotent-request/1", _content_of(request))
    with transaction.atomic():
        lock(key_tag)
        now = timezone.now()
        if stored := StoredAnswer.objects.filter(pk=key_tag, created_at__gt=now - KEPT_FOR).first():
            if stored.request_tag != request_tag:
                message = _("This Idempotency-Key was used for another request. Send a new key.")
                raise OutOfOrder("idempotency_key_reused", message)
            return _replay(stored)
        response = answer()
        if response.status_code >= 400:
            return response
        response = _whole(response)
        StoredAnswer(key_tag, request_tag, _seal(response, key_tag), now).save()
        return response


def forget_old_answers(*, now: datetime) -> None:
    StoredAnswer.objects.filter(created_at__lte=now - KEPT_FOR).delete()


def _content_of(request: Any) -> bytes:
    line = f"{request.method} {request.get_full_path()}\n".encode()
    try:
        if not request.content_type.startswith("multipart/form-data"):
            return line + request.body
        # By parts, since a client picks a new boundary each time.
        parts = [(name, [*map(_part, values)]) for name, values in sorted(request.data.lists())]
        return line + orjson.dumps(parts)
    except RequestDataTooBig:
        raise body_too_large() from None


def _part(value: Any) -> Any:
    if isinstance(value, str):
        return value
    digest = hashlib.sha256()
    for chunk in value.chunks():
        digest.update(chunk)
    value.seek(0)
    return [value.name, digest.hexdigest()]


def _whole(response: Any) -> HttpResponse:
    if response.streaming:
        return HttpResponse(response.getvalue(), status=response.status_code, headers=response.headers)
    return response.render() if hasattr(response, "render") else response


def _seal(response: HttpResponse, key_tag: str) -> bytes:
    head = orjson.dumps({"status": response.status_code, "headers": dict(response.headers)})
    return keyring().seal(head + b"\n" + response.content, context=f"answer/1 {key_tag}")


def _replay(stored: StoredAnswer) -> HttpResponse:
    head, _break, body = keyring().unseal(stored.sealed, context=f"answer/1 {stored.pk}").partition(b"\n")
    response = HttpResponse(body, **orjson.loads(head))
    response["Idempotent-Replayed"] = "true"
    return response
