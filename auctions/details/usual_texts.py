"""What an announcement says of offers and access where the officer wrote nothing."""

from django.utils import translation
from django.utils.translation import gettext as _

from auctions.rules.steps import MAX_STEPS_PER_HOUR


def _texts(*, is_on_paper: bool) -> dict[str, str]:
    steps = _(
        "One offer for each unit, naming its fuel, with up to %s steps in each trading hour. "
        "A step is a price in UAH/MW without VAT, to two decimals, and a volume in whole MW."
    )
    steps %= MAX_STEPS_PER_HOUR
    if is_on_paper:
        envelope = _("One signed and dated sheet, in a sealed envelope marked with the company and the unit.")
        return {"offer_form": f"{steps} {envelope}", "access": ""}
    access = _(
        "Providers in the Register sign in to this platform, or use its API. Others first sign up and apply."
    )
    return {"offer_form": steps, "access": access}


@translation.override("uk")
def usual_texts(*, is_on_paper: bool) -> dict[str, str]:
    """They go into the announcement and the record, so their language is the Procedure's."""
    return _texts(is_on_paper=is_on_paper)


def for_reader(*, is_on_paper: bool, **stored: str) -> dict[str, str]:
    """The usual texts in the reader's language, and an officer's own as they were written."""
    usual, translated = usual_texts(is_on_paper=is_on_paper), _texts(is_on_paper=is_on_paper)
    return {name: translated[name] if text == usual[name] else text for name, text in stored.items()}
