"""Both parties' details, which an act copies."""

from typing import Any

from django.utils.translation import gettext as _

from billing.cases.kinds import Figures
from billing.cases.models import Case
from core.installation.models import OperatorProfile
from core.rules.refusals import Fault

PARTY_DETAILS = ("name", "edrpou", "address", "iban", "signer_name", "signer_position")
"""No act is issued without them."""
_COPIED = (*PARTY_DETAILS, "vat_number", "bank_name", "signer_authority")


def side_of(*, is_operator: bool) -> str:
    return "operator" if is_operator else "provider"


def missing_details(case: Case) -> list[Fault]:
    faults = []
    for role, party in ((_("The operator"), OperatorProfile.load()), (_("The provider"), case.provider)):
        blank = [party._meta.get_field(name) for name in PARTY_DETAILS if not getattr(party, name)]
        if blank:
            names = ", ".join(str(getattr(field, "verbose_name", field)) for field in blank)
            message = _("%(party)s hasn't given: %(details)s.") % {"party": role, "details": names}
            faults.append(Fault(code="missing_details", message=message))
    return faults


def copy_parties(case: Case, figures: Figures) -> dict[str, dict[str, Any]]:
    operator, contracts = (
        OperatorProfile.load(),
        [each for each in dict.fromkeys(figures.contracts) if each[0]],
    )
    terms = {
        "contract_number": ", № ".join(number for number, _day in contracts),
        "contracts": [{"number": number, "date": day and f"{day:%d.%m.%Y}"} for number, day in contracts],
    }
    return {
        "provider": {name: getattr(case.provider, name) for name in _COPIED} | terms,
        "operator": {
            **{name: getattr(operator, name) for name in (*_COPIED, "place")},
            **case.kind.operator_account(),
        },
    }
