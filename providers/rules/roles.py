"""What a choice of market roles means for a dossier."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from core.rules.codes import is_rnokpp
from core.rules.i18n import _
from core.rules.refusals import Fault
from core.rules.systems import MarketRole, in_order
from providers.rules.dossier import RESERVE_DOCUMENTS, Dossier

KNOWN_BY_X_CODE = {MarketRole.BSP, MarketRole.BRP}


def role_faults(roles: Collection[str], *, allowed: Collection[str]) -> Iterator[Fault]:
    if not roles:
        yield Fault(code="required", message=_("Choose at least one market role."), field="roles")
    for role in in_order(set(roles) - set(allowed)):
        message = _("The operator takes no applications for the role “%s” now.") % MarketRole(role).label
        yield Fault(code="role_not_offered", message=message, field="roles")


def x_code_faults(eic: str, roles: Iterable[str], *, field: str) -> Iterator[Fault]:
    """An EIC's third character says what it names, and X is a party."""
    if eic and eic[2] != "X" and KNOWN_BY_X_CODE.intersection(roles):
        message = _(
            "A BSP or a BRP is known by its X-code: an EIC with X as its third character. %s isn't one."
        )
        yield Fault(code="not_x_code", message=message % eic, field=field)


def person_faults(code: str, roles: Collection[str], *, field: str) -> Iterator[Fault]:
    """The Market Rules know natural persons and sole traders. The reserve's Procedure doesn't."""
    if is_rnokpp(code) and MarketRole.RESERVE_PROVIDER in roles:
        message = _(
            "Only a legal entity, with an EDRPOU code of 8 digits, can provide replacement reserve. A code of 10 digits is a person's RNOKPP."
        )
        yield Fault(code="invalid_edrpou", message=message, field=field)


def with_roles(dossier: Dossier, roles: Iterable[str], *, registered: Dossier) -> Dossier:
    """Leaving the reserve retires the registered units and drops the others; coming back undoes the retiring."""
    changed = replace(dossier, roles=in_order(roles))
    if changed.is_for_reserve == dossier.is_for_reserve:
        return changed
    changed.stations, changed.units = list(registered.stations), list(registered.units)
    if not changed.is_for_reserve:
        changed.units = [replace(unit, is_retired=True) for unit in registered.units]
        changed.documents = [each for each in dossier.documents if each.kind not in RESERVE_DOCUMENTS]
    return changed
