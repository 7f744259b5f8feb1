"""Limits on one check's work. The national algorithms run in Python, and a file decides how often."""

from core.rules import formats
from core.rules.i18n import _
from core.rules.refusals import TooLarge
from core.rules.signatures.forms.envelope import too_complex
from core.rules.signatures.hashes import NATIONAL, Content

_MOST_STEPS = 15_000
VERIFICATION = 100
"""In steps, of which trying a certificate as an issuer is one."""


class Effort:
    def __init__(self, *, most_hashed_mb: float) -> None:
        self._most_hashed_mb = most_hashed_mb
        self._steps = self._hashed = 0

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise too_complex()

    def hash(self, content: Content, name: str) -> None:
        if name in NATIONAL and name not in content.digests:
            self._hashed += len(content.data)
        if self._hashed > self._most_hashed_mb * 2**20:
            message = _(
                "The file holds more than %s MB under a national hash, which is too slow to check here."
            )
            raise TooLarge(
                "signature_too_large", message % formats.number(f"{round(self._most_hashed_mb, 1):g}")
            )
