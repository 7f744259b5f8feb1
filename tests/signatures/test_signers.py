"""Whose signature it is (7.2, 8.1)."""

from datetime import date

import pytest

from billing.acts.issuing import issue_act
from billing.signatures.selectors import provider_signature
from billing.signatures.services import Proof
from billing.signing.outside_checks import record_outside_check
from billing.signing.services import sign_act, signing_obstacles, submit_act
from config.demo.keys import make_signer
from config.demo.signer import sign
from core.rules.signatures.hashes import Content
from core.signatures.trust import load_certificates
from providers.signers.models import RegisteredSigner
from providers.signers.services import end_authority
from settlement.rules.evidence import Topic
from tests.settlement.flow import AUTHORITY, refused, upload
from tests.settlement.signing import make_key, national_authority, national_key, register, rnokpp_of
from tests.support.cast import api_as, kyiv, make_user, pages_as

CLERK = "A junior clerk"
FORM = {
    "name": CLERK,
    "position": "Clerk",
    "rnokpp": rnokpp_of(CLERK),
    "basis": "Power № 5",
    "first_date": "2027-01-01",
}


def obstacles(act):
    return [fault.code for fault in signing_obstacles(act)]


def submitted_by_clerk(flow, *, names_company=True):
    flow.key = make_key(
        CLERK,
        issuer=AUTHORITY,
        edrpou=flow.provider.edrpou if names_company else None,
        national=names_company,
    )
    return flow.submit(issue_act(case=flow.settlement, signer_name="Somebody Else", **flow.accountant))


def registering(user, **changes):
    return api_as(user).post(
        "/api/v1/signers/", FORM | {"proof": upload("power.pdf")} | changes, format="multipart"
    )


@pytest.mark.parametrize("names_company", [True, False])
def test_an_unregistered_signer_is_flagged_until_the_company_shows_authority(ready, names_company):
    act = submitted_by_clerk(ready, names_company=names_company)
    assert (obstacles(act), refused(ready.sign, act).faults[0].clause) == (["authority_unproven"], "7.2, 8.1")
    shown = pages_as(ready.provider.admin).get(act.get_absolute_url()).text
    assert all(
        text in shown
        for text in ("no proof of authority", "Not a registered signer", "another signer: Somebody Else")
    )
    assert [
        each["lacks_authority"]
        for each in api_as(ready.settler).get(ready.api + "signatures/").json()["results"]
    ].count(True) == 1
    assert registering(ready.provider.admin).status_code == 201
    assert "Power № 5" in pages_as(ready.settler).get(act.get_absolute_url()).text
    assert ready.sign(act).state == "signed"


def test_evidence_that_names_no_signer_proves_nobodys_authority(ready):
    assert any(Topic.AUTHORITY in each.topics for each in ready.settlement.evidence.all())
    assert obstacles(submitted_by_clerk(ready)) == ["authority_unproven"]


def test_authority_counts_only_at_this_company_and_on_the_day_of_signing(ready, beta, clock):
    act = submitted_by_clerk(ready)
    clock.move_to(kyiv("2027-01-25 10:00"))
    register(CLERK, beta)
    register(CLERK)
    register(CLERK, ready.provider, last_date=date(2027, 1, 20))
    register(CLERK, ready.provider, first_date=date(2027, 1, 22))
    assert obstacles(act) == ["authority_unproven"]
    register(CLERK, ready.provider, first_date=date(2027, 1, 21), last_date=date(2027, 1, 21))
    assert obstacles(act) == []


def test_a_company_cannot_disown_an_earlier_signature(ready, clock):
    act, head = ready.submit(), ready.provider.signers.get()
    clock.move_to(kyiv("2027-01-25 10:00"))
    assert (
        "2027-01-24 or a later"
        in refused(end_authority, signer=head, last_date=date(2027, 1, 20), **ready.accountant).message
    )
    end_authority(signer=head, last_date=date(2027, 1, 24), **ready.accountant)
    assert (
        "register the new proof"
        in refused(end_authority, signer=head, last_date=date(2028, 1, 1), **ready.accountant).message
    )
    assert obstacles(act) == []
    assert provider_signature(ready.meter(81, 30).document).lacks_authority


@pytest.mark.parametrize("found_valid", [True, False])
def test_an_officer_settles_the_doubt_with_proof_or_rejects_the_signature(ready, found_valid):
    act = submitted_by_clerk(ready)
    check = {"signature": provider_signature(act.issued.pdf), "note": "By letter", **ready.officer}
    assert refused(record_outside_check, found_valid=True, **check).faults[0].field == "protocol"
    record_outside_check(
        found_valid=found_valid, protocol=upload("power.pdf") if found_valid else None, **check
    )
    assert obstacles(act) == ([] if found_valid else ["signature_rejected"])


@pytest.mark.parametrize(
    ("keys", "expected"),
    [("head seal", []), ("seal", ["authority_unproven"]), ("head clerk", ["authority_unproven"])],
)
def test_a_seal_needs_a_registered_person_beside_it(ready, keys, expected):
    authority, edrpou = national_authority(), ready.provider.edrpou
    load_certificates(certificate=upload("all.p7b", authority.bundle), **ready.officer)
    makers = {
        "head": lambda: national_key(ready.key),
        "seal": lambda: make_signer("Alpha", issuer=authority.key, edrpou=edrpou, is_seal=True),
        "clerk": lambda: make_signer(CLERK, issuer=authority.key, edrpou=edrpou, rnokpp=rnokpp_of(CLERK)),
    }
    act = ready.issue()
    signature = sign(Content(act.issued.pdf.read()), *(makers[name]() for name in keys.split()))
    submit_act(act=act, proof=Proof(signature=upload("act.sig", signature)), **ready.accountant)
    assert obstacles(act) == expected


def test_the_operator_signs_through_its_registered_signers_once_it_has_any(ready):
    act, edrpou = ready.submit(), ready.operator_key.holder.edrpou
    ready.operator_key = make_key(CLERK, issuer=AUTHORITY, edrpou=edrpou)
    assert refused(ready.sign, act).code == "unregistered_signer"
    RegisteredSigner.objects.filter(provider=None).delete()
    nameless = ready.proof(act.issued.pdf, make_key(CLERK, issuer=AUTHORITY))
    assert refused(sign_act, act=act, proof=nameless, **ready.officer).code == "unregistered_signer"
    assert ready.sign(act).state == "signed"


def test_the_operator_may_add_its_signature_to_the_providers_own_file(ready):
    ready.key = make_key("Head of the provider", issuer=AUTHORITY)
    act = ready.submit()
    both = ready.key.sign(act.issued.pdf.read(), also=[ready.operator_key])
    sign_act(act=act, proof=Proof(signature=upload("both.p7s", both)), **ready.officer)
    assert [each["name"] for each in ready.settlement.signatures.get(by_operator=True).signers] == [
        "Chair of the operator"
    ]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"rnokpp": "12345"}, "rnokpp"),
        ({"rnokpp": "1759013770"}, "rnokpp"),
        ({"rnokpp": "0000000000"}, "rnokpp"),
        ({"last_date": "2026-12-31"}, "last_date"),
        ({"proof": ""}, "proof"),
    ],
)
def test_a_faulty_registration_names_its_field(alpha, changes, field):
    answer = registering(alpha.admin, **changes)
    assert (answer.json()["error"]["faults"][0]["field"], alpha.signers.count()) == (field, 0)


def test_only_administrators_register_and_only_once(alpha, administrator, settler):
    people = (make_user("accountant", alpha), settler, alpha.admin, alpha.admin, administrator)
    assert [registering(user).status_code for user in people] == [403, 403, 201, 400, 201]
    assert registering(alpha.admin, rnokpp="ан 123456").json()["rnokpp"] == "АН123456"
    ours = RegisteredSigner.objects.get(provider=None)
    assert (
        api_as(alpha.admin).post(f"/api/v1/signers/{ours.pk}/end/", {"last_date": "2030-01-01"}).status_code
        == 404
    )
