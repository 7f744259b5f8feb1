"""Whether a payment's purpose names a document."""

import re
from functools import lru_cache

from core.tables.texts import folded

_DOCUMENT_WORDS = "|".join(map(folded, ("рах", "сч", "інвойс", "inv", "акт", "act")))
# Folding turns № into “No”. A number that follows no such word may be a contract's, a day or a sum.
_INTRODUCED = (
    rf"(?:\b(?:{_DOCUMENT_WORDS})[^\s\d]*+\s*(?:{folded('фактур')}\w*\s*)?(?:N[oO]?\.?|#)?|(?:^|; )No)\s*"
)
_SHORTEST_UNMISTAKABLE = 8


def is_unmistakable(number: str) -> bool:
    """Like an act's number, it can't stand in a purpose by chance."""
    return len(number) >= _SHORTEST_UNMISTAKABLE and not re.fullmatch(r"[\d.,]+", number)


def mentions(purpose: str, number: str) -> bool:
    """In any case, with look-alike letters, and with spaces around its hyphens and slashes."""
    pieces, text = _pieces(number), _folded(purpose)
    if not pieces or not all(piece in text for piece in pieces):
        return False
    start = r"(?:(?<=No)|(?<=\bN)|(?<![^\W_])(?<!\w[-/]))" if is_unmistakable(number) else _INTRODUCED
    return re.search(start + r"\s*".join(map(re.escape, pieces)) + r"(?![^\W_]|[-/.]\d)", text) is not None


_folded = lru_cache(maxsize=16)(folded)


@lru_cache(maxsize=2**16)
def _pieces(number: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+|\S", folded(number.lstrip("№# "))))
