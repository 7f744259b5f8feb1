"""Every route of the platform, as Django has it."""

import re
from typing import NamedTuple

from django.urls import URLResolver, get_resolver


class Route(NamedTuple):
    name: str
    pattern: str

    @property
    def is_api(self):
        return self.pattern.startswith("api/v1/")

    @property
    def is_under_auction(self):
        return "auctions/<uuid:id>" in self.pattern

    @property
    def parameters(self):
        """Each one's name, with the word before it in the address, which says what an `id` is of."""
        found = re.finditer(r"<(?:\w+:)?(\w+)>", self.pattern)
        return {one[1]: self.pattern[: one.start()].rstrip("/").rpartition("/")[2] for one in found}


def _walk(patterns, prefix=""):
    for entry in patterns:
        if isinstance(entry, URLResolver):
            yield from _walk(entry.url_patterns, f"{prefix}{entry.pattern}")
        else:
            yield Route(entry.name, f"{prefix}{entry.pattern}")


def all_routes():
    return list(_walk(get_resolver().url_patterns))
