"""The demo's Register: five fictional providers, a cross-section, and two applications under way."""

from dataclasses import replace
from datetime import datetime
from io import BytesIO
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZipFile

from django.core.files.base import ContentFile
from stdnum import iban
from stdnum.eu import eic
from stdnum.ua import edrpou

from config.demo.market import Market
from core.accounts.models import User
from core.accounts.roles import Role
from core.rules.systems import MarketRole
from providers.admission.services import add_gas_contract, save_cross_section
from providers.applications import drafting, review
from providers.applications.models import Application
from providers.applications.services import start_application, submit_application
from providers.publications.models import PublicationKind
from providers.publications.services import publish_document
from providers.register.models import Provider, Standing, StandingChange, Unit
from providers.rules.dossier import CompanyDetails, DeclaredUnit, DocumentKind, Signer


class Applicant(NamedTuple):
    login: str
    name: str
    station: str
    units: list[DeclaredUnit]


def _unit(code: str, pmax_mw: int, pmin_mw: int, fuel: str = "gas", plant: str = "block") -> DeclaredUnit:
    block = code.partition("-")[2]
    return DeclaredUnit(
        code=code,
        name=f"Блок № {block}" if block else "Станція в цілому",
        station_id="",
        is_block=bool(block),
        pmax_mw=pmax_mw,
        pmin_mw=pmin_mw,
        design_fuel=fuel,
        plant_type=plant,
        gas_m3_per_mwh="350",
        coal_kg_per_mwh="520" if fuel == "coal" else "",
    )


REGISTERED = [
    Applicant(
        "zoria", "ТОВ «Демо Зоря»", "ТЕС «Зоря»", [_unit("ZORIA-1", 300, 100), _unit("ZORIA-2", 250, 80)]
    ),
    Applicant("leleka", "ТОВ «Демо Лелека»", "ТЕЦ «Лелека»", [_unit("LELEKA", 220, 40, plant="non_block")]),
    Applicant(
        "veselka",
        "АТ «Демо Веселка»",
        "ТЕС «Веселка»",
        [_unit("VESELKA-1", 200, 60), _unit("VESELKA-2", 280, 150, "coal")],
    ),
    Applicant(
        "kalyna", "АТ «Демо Калина»", "ТЕЦ «Калина»", [_unit("KALYNA", 160, 30, "gas_mazut", "non_block")]
    ),
    Applicant(
        "barvinok", "ТОВ «Демо Барвінок»", "ГПС «Барвінок»", [_unit("BARVINOK", 110, 5, plant="gas_piston")]
    ),
]
WAITING = Applicant(
    "malva", "ТОВ «Демо Мальва»", "ГТС «Мальва»", [_unit("MALVA", 90, 20, plant="gas_turbine")]
)
RETURNED = Applicant(
    "yavir", "ТОВ «Демо Явір»", "ТЕЦ «Явір»", [_unit("YAVIR", 120, 25, "mazut", "non_block")]
)

PUBLICATIONS = {
    PublicationKind.CONTRACT: "Договір про надання допоміжних послуг (резерв заміщення)",
    PublicationKind.APPLICATION_FORM: "Заява про приєднання до Договору та включення до Реєстру",
    PublicationKind.DECLARATION_FORM: "Декларація відповідності",
}
PAPERS = {
    DocumentKind.APPLICATION: "Заява",
    DocumentKind.DECLARATION: "Декларація",
    DocumentKind.AUTHORITY: "Довіреність",
    DocumentKind.PASSPORT: "Технічний паспорт",
}


def add_providers(market: Market) -> None:
    registrar, founded_at = market.staff[Role.REGISTRAR], market.founded_at
    for kind, title in PUBLICATIONS.items():
        publish_document(actor=registrar, kind=kind, title=title, file=sample_document(title), now=founded_at)

    for serial, applicant in enumerate(REGISTERED, start=1):
        application, admin = _apply(market, applicant, serial, now=founded_at)
        review.approve_application(application=application, actor=registrar, now=founded_at)
        market.admins[application.provider] = admin
        for unit in application.provider.units.all():
            add_gas_contract(
                unit=unit,
                actor=admin,
                number=f"ГАЗ-{serial}",
                first_date=founded_at.date(),
                last_date=market.day(365),
                volume_m3=2_000_000_000,
                now=founded_at,
            )

    relieving = Unit.objects.filter(code__in=["ZORIA-1", "LELEKA", "VESELKA-1"])
    save_cross_section(actor=registrar, name="Демо-перетин «Північ — Центр»", units=relieving, now=founded_at)

    returned, _admin = _apply(market, RETURNED, 6, now=market.at(-2))
    remarks = "Строк дії довіреності минув. Додайте, будь ласка, чинну довіреність підписанта."
    review.return_application(application=returned, actor=registrar, remarks=remarks, now=market.at(-1))
    _apply(market, WAITING, 7, now=market.at(-1, 15))


def _apply(market: Market, applicant: Applicant, serial: int, *, now: datetime) -> tuple[Application, User]:
    admin = market.account(applicant.login, name=f"Адміністратор, {applicant.name}", role=Role.CANDIDATE)
    application = start_application(actor=admin, company_name=applicant.name, now=now)
    drafting.save_company(
        application=application,
        actor=admin,
        company=company_details(applicant.login, applicant.name, serial),
        now=now,
    )
    signer = Signer(name="Керівник демо-компанії", position="Директор", authority="Статуту")
    drafting.save_signer(application=application, actor=admin, signer=signer, now=now)
    station = drafting.save_station(application=application, actor=admin, name=applicant.station, now=now)
    for unit in applicant.units:
        unit = replace(unit, station_id=station.id, eic=demo_eic("W", unit.code))
        drafting.save_unit(application=application, actor=admin, unit=unit, now=now)
    codes = [unit.code for unit in applicant.units]
    for kind, title in PAPERS.items():
        drafting.attach_document(
            application=application, actor=admin, kind=kind, file=sample_document(title), units=codes, now=now
        )
    submit_application(application=application, actor=admin, now=now)
    return application, admin


def registered_company(
    market: Market, login: str, name: str, serial: int, role: MarketRole, contract: str
) -> Provider:
    """With its administrator. It is entered straight into the Register, since an application takes a tenth of a second."""
    provider = Provider.objects.create(
        **vars(company_details(login, name, serial)),
        roles=[role.value],
        signer_name="Керівник демо-компанії",
        signer_position="Директор",
        signer_authority="Статуту",
        standing=Standing.REGISTERED,
        contract_number=contract,
        registered_at=market.founded_at,
    )
    StandingChange.objects.create(
        provider=provider, standing=Standing.REGISTERED, effective_at=market.founded_at
    )
    market.account(login, name=f"Адміністратор, {name}", role=Role.PROVIDER_ADMIN, company=provider)
    return provider


def company_details(login: str, name: str, serial: int) -> CompanyDetails:
    """Codes that pass their checks, from ranges that aren't issued."""
    digits, account = f"99900{serial:02d}", f"9999990000026000{serial:09d}"
    return CompanyDetails(
        name=name,
        edrpou=digits + edrpou.calc_check_digit(digits),
        vat_number=f"{digits}00000",
        eic=demo_eic("X", login),
        iban=f"UA{iban.calc_check_digits(f'UA00{account}')}{account}",
        bank_name="АТ «Вигаданий банк»",
        address=f"вул. Вигадана, {serial}, м. Демоград",
    )


def demo_eic(kind: str, name: str) -> str:
    """The check character may not be a hyphen, so the padding is chosen to avoid one."""
    bodies = (f"99{kind}{name.upper():-<11}{last}" for last in "01")
    return next(body + check for body in bodies if (check := eic.calc_check_digit(body)) != "-")


def sample_document(title: str) -> ContentFile:
    """The smallest Word document that opens; rendering a PDF for each would slow the first start."""
    schemas = "http://schemas.openxmlformats.org"
    lines = [title, "Зразок для демонстрації. Не має юридичної сили."]
    paragraphs = "".join(f"<p><r><t>{escape(line)}</t></r></p>" for line in lines)
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Override PartName="/word/document.xml" '
        'ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>',
        "_rels/.rels": f'<Relationships xmlns="{schemas}/package/2006/relationships"><Relationship Id="main" '
        f'Type="{schemas}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/></Relationships>',
        "word/document.xml": f'<document xmlns="{schemas}/wordprocessingml/2006/main"><body>{paragraphs}</body></document>',
    }
    content = BytesIO()
    with ZipFile(content, "w") as package:
        for name, xml in parts.items():
            package.writestr(name, xml)
    return ContentFile(content.getvalue(), name=f"{title}.docx")
