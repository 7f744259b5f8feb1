"""A limit on each token's requests, or each address's without one. It lives in the process's memory."""

import math
import threading
import time
from collections import OrderedDict
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework.exceptions import Throttled
from rest_framework.request import Request

from core.accounts.addresses import client_network


class Allowances:
    """A bucket for each caller, which a request draws on and time refills."""

    def __init__(self, *, most_callers: int = 50_000) -> None:
        self._left: OrderedDict[object, tuple[float, float]] = OrderedDict()
        self._most_callers = most_callers
        self._lock = threading.Lock()

    def draw(self, caller: object, *, rate: float, burst: int, now: float) -> float:
        """0 if the request may pass, or else the seconds until one may."""
        with self._lock:
            left, then = self._left.pop(caller, (burst, now))
            left = min(burst, left + max(now - then, 0) * rate)
            self._left[caller] = (left - 1 if left >= 1 else left, now)
            if len(self._left) > self._most_callers:
                self._left.popitem(last=False)
        return 0 if left >= 1 else (1 - left) / rate


_allowances = Allowances()


def charge(request: Request, *, token: Any) -> None:
    """A live token has its own allowance, which nobody at the same address can use up."""
    rate, burst = settings.API_REQUESTS_PER_SECOND, settings.API_REQUEST_BURST
    caller = token.pk if token else client_network(request)
    if rate and (wait := _allowances.draw(caller, rate=rate, burst=burst, now=time.monotonic())):
        refusal = Throttled(
            detail=_("Too many requests. Wait as Retry-After says, then try again."), code="rate_limited"
        )
        refusal.wait = math.ceil(wait)  # type: ignore[attr-defined]
        raise refusal
