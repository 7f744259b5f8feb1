"""The month's package for the regulator (8.1): every document received in the month, with an index.

It goes by the day of receipt, so that nothing falls between two packages.
"""

import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from typing import IO, Any, NamedTuple

from django.db.models import Min
from django.utils import translation

from billing.acts.models import Act, InformationRequest
from billing.cases.models import Case
from billing.signatures.selectors import signatures
from core.files.models import StoredFile
from core.rules.editions import EDITIONS
from core.rules.plant import Fuel
from core.rules.progress import Report, unreported
from core.rules.trading_time import KYIV, day_start, kyiv_date, month_later
from core.tables import Sheet, to_xlsx
from settlement.decades.models import Settlement
from settlement.inputs.fuel import Evidence, FuelReport, FuelUse, StationFuelReport
from settlement.inputs.metering import MeteringVersion

_INDEX = ["Файл", "ПДП", "Код ЄДРПОУ", "Декада", "Зміст", "Отримано", "Розмір, байтів", "SHA-256"]
_FUEL = [
    *("ПДП", "Декада", "Одиниця або станція", "Паливо", "Подано", "Для ДП РЗ, м³ або кг", "Для тепла"),
    *("Для інших потреб", "Затверджено оператором ГТС/ГРС", "За формою 3-ТЕХ", "Калорійність, ккал"),
    *("Питома витрата, г/кВт·год", "Ціна без ПДВ, грн"),
]


class Item(NamedTuple):
    settlement: Case
    file: StoredFile
    content: str
    received_at: datetime


def package_months(now: datetime) -> list[date]:
    """From this month back to that of the first document."""
    kinds = (MeteringVersion.objects, Evidence.objects, FuelReport.objects, StationFuelReport.objects)
    firsts = [at for rows in kinds if (at := rows.aggregate(first=Min("created_at"))["first"])]
    if not firsts:
        return []
    months = [kyiv_date(min(firsts)).replace(day=1)]
    while (month := month_later(months[-1])) <= kyiv_date(now):
        months.append(month)
    return months[::-1]


def _received(rows: Any, month: date, *, field: str = "created_at", path: str = "settlement") -> Any:
    editions = [code for code, edition in EDITIONS.items() if edition.has_regulator_package]
    conditions = {
        f"{field}__gte": day_start(month),
        f"{field}__lt": day_start(month_later(month)),
        f"{path}__edition_code__in": editions,
    }
    return rows.filter(**conditions).select_related(f"{path}__provider").order_by(field)


def _items(month: date) -> Iterator[Item]:
    for each in _received(Evidence.objects.select_related("file"), month):
        content = f"{', '.join(each.units)} ({Fuel(each.fuel).label}): {'; '.join(each.topic_labels)}"
        yield Item(each.settlement, each.file, content, each.created_at)
    for each in _received(
        MeteringVersion.objects.select_related("document").defer("units", "stations"), month
    ):
        yield Item(each.settlement, each.document, f"Дані обліку, версія {each.number}", each.created_at)
    for each in _received(
        Act.objects.select_related("issued__pdf"), month, field="submitted_at", path="case"
    ):
        content = f"Акт № {each.issued.number}: {each.get_state_display()}"
        yield Item(each.case, each.issued.pdf, content, each.submitted_at)
    for each in _received(signatures().exclude(file=None), month, path="case"):
        content = (
            f"Підпис {'ОСП' if each.by_operator else 'ПДП'} до {each.document.name}: {each.verdict.label}"
        )
        yield Item(each.case, each.file, content, each.created_at)
    answers = InformationRequest.objects.select_related("act__issued").prefetch_related("files")
    for each in _received(answers, month, field="answered_at", path="act__case"):
        for file in each.files.all():
            yield Item(
                each.act.case, file, f"Відповідь на запит до акта № {each.act.issued}", each.answered_at
            )


def _fuel_rows(month: date) -> Iterator[tuple[Any, ...]]:
    def use(settlement: Settlement, name: str, report: FuelUse) -> tuple[Any, ...]:
        quantities = (report.quantity, report.heat_quantity, report.other_quantity, report.certified_quantity)
        return (
            settlement.provider.name,
            settlement.first_date,
            name,
            Fuel(report.fuel).label,
            report.created_at,
            *quantities,
        )

    for each in _received(FuelReport.objects.select_related("unit"), month):
        figures = (each.daily_total, each.calorific_value, each.specific_consumption, each.price)
        yield *use(each.settlement, each.unit.code, each), *figures
    for each in _received(StationFuelReport.objects.select_related("station"), month):
        yield *use(each.settlement, each.station.name, each), None, None, None, None


def package_bytes(month: date) -> int:
    return sum(item.file.size for item in _items(month))


@translation.override("uk")
def regulator_package(month: date, *, report: Report = unreported) -> IO[bytes]:
    """A ZIP in a temporary file, which goes when it is closed. `month` is its first day."""
    package = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    index, items = [], list(_items(month))
    with zipfile.ZipFile(package, "w") as archive:
        for number, (settlement, file, content, received_at) in enumerate(items, 1):
            provider = settlement.provider
            path = f"{provider.edrpou}/{settlement.first_date}/{number:03d}-{file.name}"
            entry = zipfile.ZipInfo(path, received_at.astimezone(KYIV).timetuple()[:6])
            entry.external_attr = 0o644 << 16
            with file.content.open("rb") as source, archive.open(entry, "w", force_zip64=True) as target:
                shutil.copyfileobj(source, target)
            facts = (provider.name, provider.edrpou, settlement.first_date, content, received_at)
            index.append((path, *facts, file.size, file.sha256))
            report(number, len(items))
        sheets = Sheet("Опис документів", _INDEX, index), Sheet("Звіти про паливо", _FUEL, _fuel_rows(month))
        archive.writestr("index.xlsx", to_xlsx(*sheets))
    package.seek(0)
    return package
