"""Everything that an application says (2.1, 2.2), and the format in which it is stored."""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

from core.rules.i18n import gettext_noop
from core.rules.plant import Labelled
from core.rules.systems import MarketRole, usual_roles

FORMAT = "rezerv-dossier/2"
_READABLE = ("rezerv-dossier/1", FORMAT)
"""The first had no roles, bank or ground of authority, and is a reserve provider's."""


class DocumentKind(Labelled):
    APPLICATION = "application", gettext_noop("Signed application to join the contract and the Register")
    DECLARATION = "declaration", gettext_noop("Signed declaration")
    AUTHORITY = "authority", gettext_noop("Proof of the signer's authority")
    PASSPORT = "passport", gettext_noop("Boiler's passport or manual")
    STATEMENT = "statement", gettext_noop("Head's statement that the unit can burn gas or mazut")
    CHANGE = "change", gettext_noop("Document that shows the changed data")
    OTHER = "other", gettext_noop("Other document")


UNIT_DOCUMENTS = (DocumentKind.PASSPORT, DocumentKind.STATEMENT)
RESERVE_DOCUMENTS = (DocumentKind.DECLARATION, *UNIT_DOCUMENTS)


@dataclass(frozen=True, kw_only=True)
class CompanyDetails:
    name: str = ""
    edrpou: str = ""
    vat_number: str = ""
    eic: str = ""
    iban: str = ""
    bank_name: str = ""
    address: str = ""


@dataclass(frozen=True, kw_only=True)
class Signer:
    name: str = ""
    position: str = ""
    authority: str = ""


@dataclass(frozen=True, kw_only=True)
class DeclaredStation:
    id: str
    """The id that the station has, or will have, in the Register."""
    name: str


@dataclass(frozen=True, kw_only=True)
class DeclaredUnit:
    code: str
    name: str
    station_id: str
    is_block: bool
    eic: str = ""
    pmax_mw: int
    pmin_mw: int
    design_fuel: str
    plant_type: str
    has_mixed_fuels: bool = False
    needs_statement: bool = False
    """The passport doesn't show that the unit can burn gas or mazut (2.2(4))."""
    gas_m3_per_mwh: str = ""
    coal_kg_per_mwh: str = ""
    is_retired: bool = False


@dataclass(frozen=True, kw_only=True)
class Document:
    id: str
    """Of its stored file."""
    name: str
    sha256: str
    kind: str
    units: list[str]
    """The codes of the units that a passport or a statement is for."""
    data_code: str = ""
    """Of the paper that the platform made and that this is, or may be a scan of."""
    is_generated: bool = False
    """It is known to be that paper."""

    @property
    def label(self) -> str:
        return DocumentKind(self.kind).label


@dataclass(kw_only=True)
class Dossier:
    roles: list[str] = field(default_factory=usual_roles)
    company: CompanyDetails = field(default_factory=CompanyDetails)
    signer: Signer = field(default_factory=Signer)
    stations: list[DeclaredStation] = field(default_factory=list)
    units: list[DeclaredUnit] = field(default_factory=list)
    documents: list[Document] = field(default_factory=list)

    @classmethod
    def load(cls, stored: dict[str, Any]) -> Self:
        assert stored["format"] in _READABLE, f"unknown format {stored['format']}"
        return cls(
            roles=list(stored.get("roles", usual_roles())),
            company=CompanyDetails(**stored["company"]),
            signer=Signer(**stored["signer"]),
            stations=[DeclaredStation(**station) for station in stored["stations"]],
            units=[DeclaredUnit(**unit) for unit in stored["units"]],
            documents=[Document(**document) for document in stored["documents"]],
        )

    def dump(self) -> dict[str, Any]:
        return {"format": FORMAT, **asdict(self)}

    @property
    def is_for_reserve(self) -> bool:
        """Only then has it stations, units and a declaration."""
        return MarketRole.RESERVE_PROVIDER in self.roles

    def roles_beyond(self, proven: "Dossier | None") -> list[str]:
        return [role for role in self.roles if not (proven and role in proven.roles)]

    @property
    def active_units(self) -> list[DeclaredUnit]:
        return [unit for unit in self.units if not unit.is_retired]

    def unit(self, code: str) -> DeclaredUnit | None:
        return next((unit for unit in self.units if unit.code.lower() == code.lower()), None)

    def station(self, station_id: str) -> DeclaredStation | None:
        return next((station for station in self.stations if station.id == station_id), None)
