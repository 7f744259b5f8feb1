"""One of everything that an address can name, made through the services. All that a company can own is Alpha's."""

from datetime import date, timedelta
from decimal import Decimal

from allauth.account.models import EmailAddress, EmailConfirmationHMAC
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP
from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse

from billing.bank.services import book_statement, upload_statement
from billing.invoices.services import replace_invoice, send_invoice
from billing.orders.services import make_order
from billing.prices.models import DayAhead, Rate
from billing.prices.services import import_trades, set_rate
from billing.rules.day_ahead import Trade
from billing.setoffs.models import SetOff
from billing.signatures.models import Signature
from billing.signing import information
from billing.signing import services as acts
from core.accounts.roles import Role
from core.deadlines import feed
from core.deadlines.calendar import set_day
from core.installation.models import OperatorProfile
from core.jobs.models import Job
from core.jobs.work import LongWork
from core.people.invitations import invite
from core.people.services import update_account
from core.people.tokens import issue_token
from core.rules.plant import Fuel
from core.signatures.models import CheckReport, TrustedAuthority
from providers.admission import services as admission
from providers.applications import drafting, review
from providers.inquiries.services import answer_inquiry, request_information
from providers.publications.services import publish_document
from providers.register.extracts import issue_extract
from providers.rules.dossier import Signer
from settlement.decades.models import Settlement
from settlement.fuel.services import attach_evidence, report_station_fuel
from settlement.rules.evidence import Topic
from tests.bank.files import Row, camt
from tests.guards.balanced import add_balancing
from tests.guards.curtailing import add_curtailment
from tests.guards.market import NOW, Market
from tests.guards.monitored import FIRST_HOUR, add_monitoring
from tests.guards.passkey import new_passkey
from tests.guards.words import words
from tests.providers.steps import IBAN, Applicant, pdf
from tests.series.cases import standing, started
from tests.settlement.flow import FIRST_DATE, Flow, upload
from tests.settlement.signing import register
from tests.support.auctions import DAY, contract_gas
from tests.support.cast import MONDAY, make_provider, make_unit, make_user

STAFF = {
    "administrator": Role.ADMINISTRATOR,
    "registrar": Role.REGISTRAR,
    "officer": Role.AUCTION_OFFICER,
    "settler": Role.SETTLEMENT_OFFICER,
    "auditor": Role.AUDITOR,
}
_DECLARED = {"plant_type": "block", "pmax_mw": 1000, "pmin_mw": 10, "gas_m3_per_mwh": "350"}
JOINED = MONDAY - timedelta(days=7)


class World:
    def __init__(self):
        self.ids, self.values = {}, {"code": "A1", "fuel": "gas", "year": 2027, "month": 1}
        self.values |= {"serial": 1, "hour": 1, "number": 1, "version": 2}
        self.values |= {"system": "monitoring", "kind": "declaration"}
        texts = ("name", "address", "signer_name", "signer_position", "auction_contacts")
        texts += ("bank_name", "place", "signer_authority")
        OperatorProfile.objects.create(
            edrpou="99000005", eic="10X1001C--00001X", iban=IBAN, **{name: words(name) for name in texts}
        )
        self.people = {name: make_user(role) for name, role in STAFF.items()}
        self._companies()
        self._accounts()
        self.market = Market(officer=self.people["officer"], alpha=self.alpha, beta=self.beta)
        self.auctions = self.market.auctions
        self._series()
        self._registration()
        self._settlement()
        self._bank()
        self._set_off()
        self._signatures()
        self.green_ids = add_curtailment(
            self.alpha, staff=self.by("administrator"), ours=self.by("company_admin")
        )
        self.monitored_ids = add_monitoring(
            self.alpha, staff=self.by("administrator"), ours=self.by("company_admin")
        )
        self.balancing_ids = add_balancing(
            self.alpha, staff=self.by("administrator"), ours=self.by("company_admin")
        )
        appeal = self.auctions["published"].appeals.get()
        self.ids |= {
            "appeals": appeal.pk,
            "files": appeal.attachments.get().pk,
            "revisions": self.market.revision.pk,
        }
        job = Job.objects.create(work_code=min(LongWork.known), arguments={}, created_at=NOW, ended_at=NOW)
        done = {"state": Job.State.DONE, "created_at": NOW, "ended_at": NOW}
        report = {"subject": words("Auction"), "confirmed": [], "notes": [], "problems": []}
        check = Job.objects.create(work_code="record.check", arguments={}, outcome={"report": report}, **done)
        self.ids |= {"verify": check.pk, "jobs": job.pk, "notices": self.alpha.admin.notices.first().pk}

    def by(self, person):
        return {"actor": self.people[person], "now": NOW}

    def _applicant(self, name, code, *, now):
        applicant = Applicant(now=now)
        applicant.fill(
            code, {"name": words(name), "address": words("Street")}, name=words("Unit"), **_DECLARED
        )
        station_id = applicant.application.draft.stations[0].id
        drafting.save_station(station_id=station_id, name=words("North"), **applicant.step)
        drafting.save_signer(signer=Signer(name=words("Head"), position=words("Director")), **applicant.step)
        return applicant.send()

    def _companies(self):
        applicant = self._applicant("Alpha", "A1", now=JOINED).approved(self.people["registrar"])
        self.alpha, self.beta = alpha, beta = applicant.provider, make_provider(words("Beta"))
        alpha.admin, alpha.unit = alpha.members.get(), contract_gas(alpha.units.get())
        alpha.block = contract_gas(make_unit(alpha, "BL1", is_block=True))
        alpha.block.station.name = words("Blocks")
        alpha.block.station.save()
        beta.unit = contract_gas(make_unit(beta, "B1", pmax_mw=1000))
        beta.coal_units = [make_unit(beta, code, design_fuel="coal") for code in ("C1", "C2")]
        self.people |= {role: make_user(role, alpha) for role in ("trader", "accountant", "viewer")}
        self.people |= {
            "company_admin": alpha.admin,
            "rival": beta.admin,
            "candidate": make_user(Role.CANDIDATE),
        }

    def _accounts(self):
        admin, colleague = self.alpha.admin, make_user(Role.VIEWER, self.alpha)
        for user in self.people.values():
            update_account(user=user, name=words(user.role), language="en", now=JOINED)
        token, _ = issue_token(user=admin, name=words("Token"), expires_at=NOW + timedelta(days=1), now=NOW)
        invitation, link = invite(email="new@example.test", role=Role.VIEWER, **self.by("company_admin"))
        TOTP.activate(admin, "JBSWY3DPEHPK3PXP")
        RecoveryCodes.activate(admin)
        passkey = {"name": words("Passkey"), "credential": new_passkey()}
        self.values["pk"] = Authenticator.objects.create(user=admin, type="webauthn", data=passkey).pk
        day = set_day(date=date(2027, 6, 1), is_working=False, note=words("Note"), **self.by("administrator"))
        self.ids |= {"tokens": token.pk, "invitations": invitation.pk, "people": colleague.pk, "days": day.pk}
        unconfirmed = EmailAddress.objects.create(user=make_user(Role.CANDIDATE), email="late@example.test")
        reset = {
            "uidb36": user_pk_to_url_str(colleague),
            "key": default_token_generator.make_token(colleague),
        }
        self.links = {
            "invitation": link,
            "calendar-feed": feed.address_for(admin),
            "language": reverse("language", args=["en"]),
            "account_confirm_email": reverse(
                "account_confirm_email", args=[EmailConfirmationHMAC(unconfirmed).key]
            ),
            "account_reset_password_from_key": reverse("account_reset_password_from_key", kwargs=reset),
        }

    def _series(self):
        texts = {name: words(name) for name in ("title", "justification", "notes")}
        self.series = started(
            self.people["officer"], now=NOW, rhythm="week", first_date=date(2027, 4, 5), **texts
        )
        standing(self.series, self.alpha, now=NOW)
        self.ids["series"] = self.series.pk

    def _registration(self):
        alpha, ours, registrar = self.alpha, self.by("company_admin"), self.by("registrar")
        self._applicant("Delta", "D1", now=NOW)
        change = Applicant(alpha.admin, now=NOW, changed_date=NOW.date())
        drafting.save_signer(signer=Signer(name=words("New head"), position=words("Chair")), **change.step)
        drafting.attach_document(kind="other", units=[], file=pdf(f"{words('scan')}.pdf"), **change.step)
        review.return_application(
            application=change.send().application, remarks=words("Power expired"), **registrar
        )
        question = {"providers": [alpha], "subject": words("Subject"), "question": words("Question")}
        [inquiry], [answered] = (request_information(**question, **registrar) for _twice in range(2))
        answer_inquiry(inquiry=answered, answer=words("Answer"), **ours)
        issue_extract(provider=alpha, **registrar)
        admission.start_pause(provider=alpha, reason=words("Turbine repair"), **ours)
        terms = {"first_date": DAY, "last_date": DAY, "volume_m3": 1, "number": words("G")}
        contract = {"kind": "contract", "title": words("Contract"), "file": pdf(f"{words('contract')}.pdf")}
        draft = change.application.draft
        self.values["document_id"], self.declared_station_id = draft.documents[-1].id, draft.stations[0].id
        self.ids |= {
            "providers": alpha.pk,
            "applications": change.application.pk,
            "inquiries": inquiry.pk,
            "documents": publish_document(**contract, **registrar).pk,
            "cross-sections": admission.save_cross_section(
                name=words("West"), units=[alpha.unit], **registrar
            ).pk,
            "gas-contracts": admission.add_gas_contract(unit=alpha.unit, **terms, **ours).pk,
        }

    def _settlement(self):
        flow = Flow(self.alpha, self.people["settler"], first_date=FIRST_DATE).complete()
        evidence = {
            "documents": [pdf(f"{words('gas')}.pdf")],
            "topics": list(Topic),
            "units": ["A1"],
            "fuel": "gas",
        }
        attach_evidence(settlement=flow.settlement, **evidence, **flow.accountant)
        refused = flow.submit()
        information.ask_for_information(act=refused, question=words("Question"), **flow.officer)
        information.give_information(act=refused, answer=words("Answer"), **flow.accountant)
        acts.refuse_act(act=refused, defects=[words("Defect")], **flow.officer)
        act = flow.sign()
        send_invoice(act=act, number=words("7"), **flow.accountant)
        flow.register(act)
        replace_invoice(act=act, number=words("8"), reason=words("Slip"), **flow.accountant)
        set_rate(
            kind="vat", first_date=date(2028, 1, 1), value=Decimal(20), source=words("Law"), **flow.officer
        )
        import_trades(days={DAY: [Trade(3000_00, 10**6)] * 24}, **flow.officer)
        self.blocks_settlement = Settlement.objects.get(provider=self.alpha, first_date=date(2027, 1, 21))
        burned = {"quantity": Decimal(9000), "heat_quantity": Decimal(0), "other_quantity": Decimal(0)}
        station = {
            "settlement": self.blocks_settlement,
            "station": self.alpha.block.station,
            "fuel": Fuel.GAS,
        }
        report_station_fuel(**station, **burned, **flow.accountant)
        self.ids |= {
            "settlements": flow.settlement.pk,
            "acts": act.pk,
            "payments": flow.pay(100_00, words("Order")).pk,
            "signatures": Signature.objects.first().pk,
            "authorities": TrustedAuthority.objects.get().pk,
            "rates": Rate.objects.get(kind="vat").pk,
            "day-ahead": DayAhead.objects.get(first_date=FIRST_DATE).pk,
        }

    def _bank(self):
        """An order that waits, and a file that is booked, with money that is still unallocated."""
        officer = self.by("settler")
        order = make_order(case_ids=[self.ids["settlements"]], funds=50_00, **officer)
        rows = [Row(kopecks, words("Fee"), name=words("Bank"), day=NOW.date()) for kopecks in (-1_00, -2_00)]
        file = upload(f"{words('bank')}.xml", camt(*rows, account=IBAN))
        statement = upload_statement(file=file, **officer)
        book_statement(upload=statement, choices={"1": "ignore"}, **officer)
        self.values["extension"] = "xml"
        self.ids |= dict.fromkeys(["orders", "payment-orders"], order.pk)
        self.ids |= {"bank-statements": statement.pk, "bank-entries": statement.entries.first().pk}

    def _set_off(self):
        """A proposal whose second debt is gone, so that confirming it is refused."""
        debts = {"operators_debt_id": self.ids["settlements"], "companys_debt": self.blocks_settlement}
        made = {"by_operator": True, "created_by": self.people["settler"], "created_at": NOW}
        self.ids["set-offs"] = SetOff.objects.create(
            company=self.alpha, serial=1, amount=1_00, **debts, **made
        ).pk

    def _signatures(self):
        kept, signer = (
            CheckReport.objects.first(),
            register(words("Deputy"), self.alpha, basis=words("Power")),
        )
        done = {"state": Job.State.DONE, "created_at": NOW, "ended_at": NOW}
        outcome = {"report": kept.body, "is_own_trust": False}
        check = Job.objects.create(work_code="signatures.check", arguments={}, outcome=outcome, **done)
        self.ids |= {"signature-reports": kept.pk, "signers": signer.pk, "check-signature": check.pk}

    def arguments(self, route, auction=None):
        """What goes in the route's address. An auction that has no envelopes gets another auction's."""
        values, ids = dict(self.values), dict(self.ids)
        if auction:
            ids["auctions"], values["day"] = auction.pk, auction.first_date
        if auction and route.parameters.keys() & {"envelope_id", "representative_id"}:
            paper = auction if auction.is_on_paper else self.auctions["paper_opening"]
            envelope = paper.envelopes.get(unit__code="B1" if route.name.endswith("envelope-open") else "A1")
            values |= {"envelope_id": envelope.pk, "representative_id": envelope.representative_id}
        if "curtailment/" in route.pattern:
            ids = self.green_ids
        elif "monitoring/" in route.pattern:
            ids, values["day"] = self.monitored_ids, FIRST_HOUR.date
        elif "balancing/" in route.pattern:
            ids, values["list_code"] = self.balancing_ids, "members"
            values["extension"] = "json" if "reports/" in route.pattern else "csv"
        elif "applications/" in route.pattern:
            values["station_id"] = self.declared_station_id
        elif "stations/" in route.pattern:
            ids["settlements"], values["station_id"] = self.blocks_settlement.pk, self.alpha.block.station_id
        return {name: ids[word] if name == "id" else values[name] for name, word in route.parameters.items()}

    def address(self, route, auction=None):
        if route.name in self.links:
            return self.links[route.name]
        query = f"?auction={self.auctions['open'].pk}&unit=A1" if route.name == "api-offer-copy" else ""
        return reverse(route.name, kwargs=self.arguments(route, auction)) + query
