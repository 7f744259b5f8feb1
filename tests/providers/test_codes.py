import pytest

from core.rules.codes import clean_edrpou, clean_eic, clean_iban, clean_vat_number
from core.rules.refusals import BadInput


@pytest.mark.parametrize(
    ("clean", "typed", "code"),
    [
        (clean_edrpou, " 32855961 ", "32855961"),
        (clean_edrpou, "100227", "00100227"),
        (clean_iban, "ua21 3223 1300 0002 6007 2335 6600 1", "UA213223130000026007233566001"),
        (clean_eic, "10x1001c--00001x", "10X1001C--00001X"),
        (clean_eic, "10Х1001С--00001Х", "10X1001C--00001X"),
        (clean_vat_number, "1234 5678 9012", "123456789012"),
    ],
)
def test_a_code_is_taken_as_people_type_it(clean, typed, code):
    assert clean(typed) == code


@pytest.mark.parametrize(
    ("clean", "typed", "cause"),
    [
        (clean_edrpou, "", "8 digits"),
        (clean_edrpou, "123456789", "8 digits"),
        (clean_edrpou, "٣٢٨٥٥٩٦١", "8 digits"),
        (clean_edrpou, "32855962", "check digit"),
        (clean_iban, "DE89370400440532013000", "Ukrainian IBAN"),
        (clean_iban, "UA213223130000026007233566002", "check digit"),
        (clean_eic, "10X1001C--00001", "16 characters"),
        (clean_eic, "10X1001C--00001Y", "check digit"),
        (clean_vat_number, "12345678901", "12 digits"),
    ],
)
def test_a_wrong_code_is_refused_with_its_cause(clean, typed, cause):
    with pytest.raises(BadInput, match=cause):
        clean(typed)
