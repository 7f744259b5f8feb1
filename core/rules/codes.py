"""The codes that name a party, its account and its plant. Each check returns the code's clean form."""

import re
from collections.abc import Callable

from stdnum import iban
from stdnum.eu import eic
from stdnum.ua import edrpou, rntrc

from core.rules.i18n import _
from core.rules.refusals import BadInput

# Typed on a Ukrainian keyboard, these look exactly like the Latin letters that the codes use.
_LOOK_ALIKES = str.maketrans("АВСЕНІКМОРТХ", "ABCEHIKMOPTX")


def _compact(text: str) -> str:
    return "".join(text.split()).upper().translate(_LOOK_ALIKES)


def _checked(code: str, *, kind: str, shape: str, is_valid: Callable[[str], bool], wrong_shape: str) -> str:
    if not re.fullmatch(shape, code):
        raise BadInput(f"invalid_{kind}", wrong_shape)
    if not is_valid(code):
        message = _("The check digit of %s doesn't match. Look for a mistyped character.")
        raise BadInput(f"invalid_{kind}", message % code)
    return code


def clean_edrpou(text: str) -> str:
    """Eight digits. The leading zeros that spreadsheets drop are put back."""
    return _checked(
        _compact(text).zfill(8),
        kind="edrpou",
        shape=r"(?!0{8})[0-9]{8}",
        is_valid=edrpou.is_valid,
        wrong_shape=_("An EDRPOU code has 8 digits."),
    )


def is_rnokpp(code: str) -> bool:
    """A natural person or sole trader has ten digits where a legal entity has its ЄДРПОУ. They are personal data."""
    return re.fullmatch(r"[0-9]{10}", _compact(code)) is not None


def code_label(code: str) -> str:
    return _("RNOKPP") if is_rnokpp(code) else _("EDRPOU code")


def clean_party_code(text: str) -> str:
    """An ЄДРПОУ, or a person's РНОКПП."""
    if len(code := _compact(text)) <= 8:
        return clean_edrpou(code)
    return _checked(
        code,
        kind="rnokpp" if is_rnokpp(code) else "edrpou",
        shape=r"(?!0{10})[0-9]{10}",
        is_valid=rntrc.is_valid,
        wrong_shape=_("An EDRPOU code has 8 digits, and a person's RNOKPP has 10."),
    )


def clean_iban(text: str) -> str:
    """The service is paid for in hryvnias, so the account is Ukrainian."""
    return _checked(
        _compact(text),
        kind="iban",
        shape=r"UA[0-9]{8}[0-9A-Z]{19}",
        is_valid=iban.is_valid,
        wrong_shape=_("A Ukrainian IBAN is UA and 27 digits."),
    )


def clean_eic(text: str) -> str:
    return _checked(
        _compact(text),
        kind="eic",
        shape=r"[0-9]{2}[0-9A-Z-]{13}[0-9A-Z]",
        is_valid=eic.is_valid,
        wrong_shape=_("An EIC code has 16 characters: two digits, then Latin letters, digits and hyphens."),
    )


def clean_vat_number(text: str) -> str:
    """Only its shape is checked, since python-stdnum has no check digit for a Ukrainian VAT number."""
    code = _compact(text)
    if not re.fullmatch(r"[0-9]{12}", code):
        raise BadInput("invalid_vat_number", _("A company's VAT number has 12 digits."))
    return code


def clean_persons_vat_number(text: str) -> str:
    if not is_rnokpp(text):
        raise BadInput("invalid_vat_number", _("A person's VAT number has 10 digits."))
    return _compact(text)
