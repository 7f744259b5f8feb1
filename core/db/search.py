"""Looking for text in any case and any alphabet, alike on every database."""

from django.db.models import Q

_APOSTROPHES = "'’ʼ`"


def containing(text: str, *fields: str) -> Q:
    """In any of the fields. SQLite folds the case of ASCII only, and PostgreSQL of what its locale knows."""
    pattern = "".join(map(_either_case, text))
    return Q(*((f"{field}__regex", pattern) for field in fields), _connector=Q.OR)


def _either_case(char: str) -> str:
    if char in _APOSTROPHES:
        return f"[{_APOSTROPHES}]"
    if char.isalpha():
        return f"[{''.join(sorted({form for form in (char, char.lower(), char.upper()) if len(form) == 1}))}]"
    return f"\\{char}" if char.isascii() and not char.isalnum() else char
