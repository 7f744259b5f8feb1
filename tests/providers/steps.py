"""Applications taken to each stage through the real services."""

from datetime import timedelta
from itertools import count

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from stdnum.eu import eic
from stdnum.ua import edrpou

from core.accounts.roles import Role
from core.rules.refusals import Refusal
from core.rules.systems import System
from core.switching.services import switch_system
from providers.applications import drafting, review
from providers.applications.services import start_application, submit_application
from providers.rules.completeness import missing_documents
from providers.rules.dossier import CompanyDetails, DeclaredUnit, Signer
from tests.support.cast import MONDAY, make_user

IBAN = "UA213223130000026007233566001"
PDF = b"%PDF-1.7\n%%EOF\n"
FIGURES = {"is_block": False, "pmax_mw": 200, "pmin_mw": 50, "design_fuel": "gas", "plant_type": "non_block"}
_serials = count(1)


def pdf(name="scan.pdf"):
    return SimpleUploadedFile(name, PDF)


def new_eic():
    bodies = (f"99XTEST{serial:08d}" for serial in _serials)
    return next(body + check for body in bodies if (check := eic.calc_check_digit(body)) != "-")


def company_details(**changes):
    digits = f"{9800000 + next(_serials)}"
    codes = {"edrpou": digits + edrpou.calc_check_digit(digits), "eic": new_eic(), "iban": IBAN}
    return {
        "name": "Delta",
        "address": "4 Example Street",
        "vat_number": f"{digits}00000",
        **codes,
        **changes,
    }


def refusal_of(service, **arguments):
    with pytest.raises(Refusal) as caught:
        service(**arguments)
    return caught.value


def faults_of(service, **arguments):
    return [(fault.field, fault.code) for fault in refusal_of(service, **arguments).faults]


class Applicant:
    """A person and their open application. `**applicant.step` gives a service its usual arguments."""

    def __init__(self, user=None, *, now=MONDAY, **start):
        self.user, self.now = user or make_user(Role.CANDIDATE), now
        self.application = start_application(actor=self.user, company_name="Delta", now=now, **start)

    @property
    def step(self):
        return {"application": self.application, "actor": self.user, "now": self.now}

    @property
    def provider(self):
        self.application.refresh_from_db()
        return self.application.provider

    def unit(self, code, **changes):
        station_id = self.application.draft.stations[0].id
        return DeclaredUnit(**{"code": code, "name": code, "station_id": station_id, **FIGURES, **changes})

    def name_itself(self, company=None):
        drafting.save_company(company=CompanyDetails(**company_details(**company or {})), **self.step)
        drafting.save_signer(signer=Signer(name="The Head", position="Director"), **self.step)
        return self

    def fill(self, code=None, company=None, **figures):
        return self.name_itself(company).declare(code, **figures)

    def declare(self, code=None, **figures):
        drafting.save_station(name="North", **self.step)
        drafting.save_unit(unit=self.unit(code or f"D{next(_serials)}", **figures), **self.step)
        return self

    def needs(self):
        application = self.application
        return missing_documents(
            application.draft, registered=application.baseline, is_change=application.is_change
        )

    def attach(self):
        for kind, unit in self.needs():
            drafting.attach_document(kind=kind, units=[unit], file=pdf(), **self.step)
        return self

    def send(self, now=None):
        self.attach()
        submit_application(**self.step | {"now": now or self.now})
        return self

    def returned(self, registrar, now=None):
        remarks = "The power of attorney has expired."
        review.return_application(
            application=self.application, actor=registrar, remarks=remarks, now=now or self.now
        )
        return self

    def approved(self, registrar, now=None):
        review.approve_application(application=self.application, actor=registrar, now=now or self.now)
        return self


def joined(registrar, code, *, now=MONDAY - timedelta(days=5), company=None, **figures):
    """A provider that came through a real application, with `admin` and `unit` as in the cast."""
    applicant = Applicant(now=now).fill(code, company, **figures).send().approved(registrar)
    provider = applicant.provider
    provider.admin, provider.unit = provider.members.get(), provider.units.get()
    return provider


def switch(administrator, *systems, is_on=True):
    for system in systems:
        switch_system(system=System(system), is_on=is_on, actor=administrator, now=MONDAY)


def joined_as(registrar, *roles):
    """A company with no reserve role, through a real application. It has `admin` as in the cast."""
    provider = Applicant(roles=roles).name_itself().send().approved(registrar).provider
    provider.admin = provider.members.get()
    return provider
