"""Enters one row of each list. A refusal names its field."""

from collections.abc import Callable
from datetime import date, datetime
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from balancing.escrow.models import IS_WAITING
from balancing.escrow.positions import load_escrows
from balancing.parties.models import BalancingUnit, Dated, Market, Member, Membership, Party, Point, Side
from balancing.parties.selectors import all_parties
from core.installation.models import OperatorProfile
from core.rules.codes import clean_eic, clean_iban
from core.rules.field_checks import invalid
from core.rules.refusals import BadInput
from core.rules.trading_time import DAY
from core.tables.texts import folded
from providers.register.models import LISTED, Provider

Row = dict[str, Any]
_BEARS_ON_INPUTS = ("first_date", "party_id", "member_id", "only_trades")
_ROLES = {"brp": Side.BRP, "свб": Side.BRP, "bsp": Side.BSP, "ппб": Side.BSP}


def _cleaned(row: Row, field: str, clean: Callable[[str], str]) -> str:
    try:
        return clean(row[field])
    except BadInput as refusal:
        raise invalid(field, refusal.message, code=refusal.code) from None


def _text(row: Row, field: str, longest: int) -> str:
    if len(text := row.get(field) or "") > longest:
        raise invalid(field, _("Give at most %s characters.") % longest)
    return text


def _days(row: Row) -> Row:
    if row.get("last_date") and row["last_date"] < row["first_date"]:
        raise invalid("last_date", _("The period ends before it starts."))
    return {"first_date": row["first_date"], "last_date": row.get("last_date")}


class Entering:
    """It notes whose inputs the rows bear on, and from which day."""

    def __init__(self, now: datetime) -> None:
        self.now, self.since = now, date.max
        self.party_ids, self.member_ids, self.codes = set[Any](), set[Any](), set[str]()

    @cached_property
    def _parties(self) -> dict[tuple[str, str], Party]:
        return {(each.code, each.role): each for each in all_parties()}

    @cached_property
    def _members(self) -> dict[str, Member]:
        return {each.code: each for each in Member.objects.all()}

    def _party(self, row: Row, role: Side) -> Party:
        if party := self._parties.get((_cleaned(row, "party", clean_eic), role)):
            return party
        raise invalid("party", _("No party in this role has this X-code."), code="unknown_party")

    def _member(self, row: Row) -> Member:
        if member := self._members.get(_cleaned(row, "member", clean_eic)):
            return member
        raise invalid("member", _("No group has a member with this X-code."), code="unknown_code")

    def _note(self, old: Dated | None, new: Dated | None) -> None:
        rows = [each for each in (old, new) if each]
        since = min(each.first_date for each in rows)
        if (
            old
            and new
            and all(getattr(old, name, None) == getattr(new, name, None) for name in _BEARS_ON_INPUTS)
        ):
            since = date.max if old.last_date == new.last_date else min(each.days.last_date for each in rows)
        self.since = min(self.since, since)
        self.party_ids |= {getattr(each, "party_id", None) for each in rows}
        self.member_ids |= {getattr(each, "member_id", None) for each in rows}

    def _put(self, model: Any, key: Row, row: Row, **values: Any) -> Any:
        """Gives the row as it was."""
        old, new = model.objects.filter(**key).first(), None
        if not row.get("remove"):
            new = model(**{**key, **_days(row), **values}, **({"pk": old.pk} if old else {}))
            new.save(force_insert=not old, force_update=bool(old))
        elif old:
            model.objects.filter(pk=old.pk).delete()
        else:
            raise invalid("remove", _("There is no such row to remove."))
        self._note(old, new)
        return old

    def parties(self, row: Row) -> None:
        code, role = _cleaned(row, "party", clean_eic), _ROLES.get(row["role"].lower())
        if role is None:
            raise invalid("role", _("A role is BRP or BSP."))
        provider = Provider.objects.filter(eic=code, standing__in=LISTED).first()
        if provider is None or role not in [*provider.roles, *provider.former_roles]:
            raise invalid(
                "party", _("No company in the Register has this X-code in this role."), code="unknown_party"
            )
        key = {"provider": provider, "role": role}
        iban = self._escrow(row, Party.objects.filter(**key).first())
        facts = {"is_supplier": bool(row.get("is_supplier")), "short_name": _text(row, "short_name", 100)}
        self._put(Party, key, row, escrow_iban=iban, **facts)
        self.party_ids.add(Party.objects.get(**key).pk)

    def _escrow(self, row: Row, party: Party | None) -> str:
        iban = _cleaned(row, "escrow_iban", clean_iban) if row.get("escrow_iban") else ""
        if party and iban == party.escrow_iban:
            return iban
        taken = (Market.load().special_iban, OperatorProfile.load().iban)
        if iban and (iban in taken or Party.objects.filter(escrow_iban=iban).exists()):
            message = _("This account is the operator's, or another party's. A BRP's and a BSP's are apart.")
            raise invalid("escrow_iban", message)
        if (
            party
            and party.escrow_iban
            and (
                load_escrows([party.pk], now=self.now)[party.pk].balance
                or party.transfers.filter(IS_WAITING).exists()
            )
        ):
            message = _(
                "The old account still holds money, or a transfer waits. Book its last statement first."
            )
            raise invalid("escrow_iban", message)
        return iban

    def members(self, row: Row) -> None:
        party, code, name = (
            self._party(row, Side.BRP),
            _cleaned(row, "member", clean_eic),
            _text(row, "name", 200),
        )
        if code not in self._members:
            self._members[code] = Member.objects.create(code=code, name=name)
        elif name and name != self._members[code].name:
            Member.objects.filter(code=code).update(name=name)
        member, first = self._members[code], row["first_date"]
        facts = {"installed": row.get("installed_mw") or 0, "only_trades": bool(row.get("only_trades"))}
        old = self._put(Membership, {"member": member, "first_date": first}, row, party=party, **facts)
        # A new row for the rest of its days in the same group ends the earlier one, and removing it undoes that.
        earlier = Membership.objects.filter(member=member, party=party, first_date__lt=first)
        if row.get("remove"):
            earlier.filter(last_date=first - DAY).update(last_date=old.last_date)
        else:
            earlier.filter(last_date=row.get("last_date")).update(last_date=first - DAY)

    def points(self, row: Row) -> None:
        code = folded(_text(row, "point", 40))
        self.codes.add(code)
        self._put(
            Point,
            {"code": code, "first_date": row["first_date"]},
            row,
            member=self._member(row),
            name=_text(row, "name", 200),
        )

    def units(self, row: Row) -> None:
        owners = {
            "party": self._party(row, Side.BSP),
            "member": self._member(row) if row.get("member") else None,
        }
        self.codes.add(code := folded(_text(row, "unit", 40)))
        key = {"code": code, "first_date": row["first_date"]}
        self._put(BalancingUnit, key, row, name=_text(row, "name", 200), **owners)
