"""Terms and events of a test's own, which no other test may meet in the audit log's filter or a list of codes."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from core.deadlines.term import Term
from core.notices.labels import LABELS, OUTCOMES, TERMS


class Declarations:
    """What is declared within `with Declarations() as own:` is known afterwards only within `with own.known():`."""

    def __enter__(self):
        self._registries = [Term.known, LABELS, OUTCOMES, TERMS]
        self._before = [set(registry) for registry in self._registries]
        return self

    def __exit__(self, *_error):
        self._own = [
            {code: registry.pop(code) for code in registry.keys() - before}
            for registry, before in zip(self._registries, self._before, strict=True)
        ]

    @contextmanager
    def known(self):
        with ExitStack() as patches:
            for registry, own in zip(self._registries, self._own, strict=True):
                patches.enter_context(patch.dict(registry, own))
            yield
