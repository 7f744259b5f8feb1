from collections.abc import Iterable, Mapping

from core.signatures.models import Exhibit


def keep_exhibits(pieces: Mapping[str, bytes]) -> None:
    had = set(Exhibit.objects.filter(name__in=pieces).values_list("name", flat=True))
    new = [Exhibit(name=name, content=content) for name, content in pieces.items() if name not in had]
    Exhibit.objects.bulk_create(new, ignore_conflicts=True)


def read_exhibits(names: Iterable[str]) -> dict[str, bytes]:
    return {each.name: bytes(each.content) for each in Exhibit.objects.filter(name__in=list(names))}
