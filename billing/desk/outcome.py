"""A batch takes each item's ordinary step. One that is refused is named, and spoils no other."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar
from uuid import UUID

from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from core.cautions import noting
from core.rules.refusals import BadInput, Fault, Refusal

MOST_AT_ONCE = 50
M = TypeVar("M", bound=Model)


class Item(NamedTuple):
    id: UUID | None
    """None for a file that is no act's."""
    name: str
    url: str = ""
    refusal: Refusal | None = None


@dataclass
class Outcome:
    done: list[Item] = field(default_factory=list)
    refused: list[Item] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    @contextmanager
    def attempt(self, item: Item) -> Iterator[None]:
        try:
            with noting() as noted, transaction.atomic():
                yield
        except Refusal as refusal:
            self.refuse(item, refusal)
        else:
            self.done.append(item)
            self.warnings += [replace(each, party=item.name) for each in noted]

    def refuse(self, item: Item, refusal: Refusal) -> None:
        self.refused.append(item._replace(refusal=refusal))

    def find(self, visible: QuerySet[M], ids: list[UUID]) -> list[M]:
        """In the order given. Another company's row is refused as one that doesn't exist."""
        if not 0 < len(ids) <= MOST_AT_ONCE:
            raise BadInput("batch_size", _("Choose from 1 to %s at a time.") % MOST_AT_ONCE)
        found, wanted = visible.in_bulk(ids), dict.fromkeys(ids)
        for missing in (each for each in wanted if each not in found):
            self.refuse(Item(missing, str(missing)), BadInput("not_found", _("There is no such record.")))
        return [found[each] for each in wanted if each in found]
