import csv
import io

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from core.accounts.roles import Role
from providers.applications import drafting
from providers.register.standing import change_standing
from tests.providers.steps import FIGURES, PDF, Applicant, company_details, pdf
from tests.support.cast import MONDAY, api_as, make_provider, make_unit, make_user, pages_as
from tests.support.pdfs import sound

pytestmark = pytest.mark.usefixtures("clock", "db")


def ok(response, status=200):
    assert response.status_code == status, response.content
    return response.json() if status != 204 else None


def content(response):
    return b"".join(response.streaming_content)


def test_a_candidate_reaches_the_register_by_the_api_alone(registrar):
    candidate, staff = api_as(make_user(Role.CANDIDATE)), api_as(registrar)
    started = ok(candidate.post("/api/v1/applications/", {"company_name": "Delta"}), 201)
    url = f"/api/v1/applications/{started['id']}"
    ok(candidate.put(f"{url}/company/", company_details()))
    ok(candidate.put(f"{url}/signer/", {"name": "The Head", "position": "Director"}))
    station, spare = (ok(candidate.post(f"{url}/stations/", {"name": name}), 201) for name in ("N", "South"))
    ok(candidate.put(f"{url}/stations/{station['id']}/", {"name": "North"}))
    unit = {"code": "D-1", "name": "Whole", "station_id": station["id"], **FIGURES}
    ok(candidate.post(f"{url}/units/", unit), 201)
    ok(candidate.post(f"{url}/units/", unit | {"code": "D-2", "station_id": spare["id"]}), 201)
    ok(candidate.delete(f"{url}/units/D-2/"), 204)
    ok(candidate.delete(f"{url}/stations/{spare['id']}/"), 204)
    for kind in ("application", "declaration", "authority", "passport", "other"):
        upload = {"kind": kind, "units": ["D-1"], "file": pdf()}
        document = ok(candidate.post(f"{url}/documents/", upload, format="multipart"), 201)
    ok(candidate.delete(f"{url}/documents/{document['id']}/"), 204)
    assert ok(candidate.get(f"{url}/"))["obstacles"] == []

    assert ok(candidate.post(f"{url}/submit/"))["due_at"] == "2027-01-15T00:00:00+02:00"
    assert (
        ok(staff.post(f"{url}/return/", {"remarks": "Check Pmax."}))["due_at"] == "2027-01-19T00:00:00+02:00"
    )
    ok(candidate.put(f"{url}/units/D-1/", unit | {"pmax_mw": 180}))
    ok(candidate.post(f"{url}/submit/"))
    assert ok(staff.post(f"{url}/confirm/", {"version": 2}))["due_at"] == "2027-01-26T00:00:00+02:00"
    approved = ok(staff.post(f"{url}/approve/", {"contract_number": "17/27"}))

    assert (approved["stage"], approved["due_at"], len(approved["timeline"])) == ("approved", None, 6)
    versions = ok(staff.get(f"{url}/versions/"))["results"]
    assert [version["dossier"]["units"][0]["pmax_mw"] for version in versions] == [200, 180]
    [entry] = ok(api_as().get("/api/v1/register/"))["results"]
    assert (entry["name"], entry["contract_number"]) == ("Delta", "17/27")
    assert [(unit["code"], unit["station_name"], unit["pmax_mw"]) for unit in entry["units"]] == [
        ("D-1", "North", 180)
    ]


def test_a_refusal_names_its_field_and_clause():
    applicant = Applicant().fill("D-1")
    unit = vars(applicant.unit("D-1", pmin_mw=300))
    response = api_as(applicant.user).put(f"/api/v1/applications/{applicant.application.pk}/units/D-1/", unit)
    [fault] = ok(response, 400)["error"]["faults"]
    assert (fault["field"], fault["clause"]) == ("pmin_mw", "2.2")


def test_the_operator_sees_only_what_was_sent_and_a_rival_nothing(registrar, alpha):
    applicant = Applicant().fill()
    url = f"/api/v1/applications/{applicant.application.pk}/"
    ok(api_as(registrar).get(url), 404)
    applicant.send().returned(registrar)
    drafting.save_station(name="Unsent", **applicant.step)
    assert [station["name"] for station in ok(api_as(registrar).get(url))["dossier"]["stations"]] == ["North"]
    assert ok(api_as(registrar).get("/api/v1/applications/?stage=returned&search=delt"))["count"] == 1
    assert ok(api_as(registrar).get("/api/v1/applications/?stage=submitted"))["count"] == 0

    rival = api_as(alpha.admin)
    assert ok(rival.get("/api/v1/applications/"))["count"] == 0
    assert [each["name"] for each in ok(rival.get("/api/v1/providers/"))["results"]] == ["Alpha"]
    for path in (url, f"{url}versions/", f"/api/v1/providers/{applicant.provider.pk}/"):
        ok(rival.get(path), 404)
    ok(rival.post(f"{url}withdraw/"), 404)


def test_an_upload_is_only_for_its_parties(registrar, alpha):
    applicant = Applicant().fill().send()
    file_id = applicant.application.draft.documents[0].id
    for client_as, url in ((pages_as, f"/files/{file_id}/"), (api_as, f"/api/v1/files/{file_id}/")):
        assert [content(client_as(party).get(url)) for party in (applicant.user, registrar)] == [PDF, PDF]
        outsiders = (None, alpha.admin, make_user(Role.CANDIDATE))
        assert {client_as(outsider).get(url).status_code for outsider in outsiders} == {404}


def test_the_register_lists_no_candidate_account_or_reason(alpha, registrar):
    Applicant().fill().send()
    step = {"standing": "suspended", "reason": "An unpaid fine"}
    assert (
        ok(api_as(registrar).post(f"/api/v1/providers/{alpha.pk}/standing/", step))["standing"] == "suspended"
    )
    for url in ("/register/", "/api/v1/register/", "/api/v1/register.csv"):
        text = api_as().get(url).getvalue().decode()
        assert "Alpha" in text
        assert not [secret for secret in ("Delta", alpha.iban, "unpaid") if secret in text]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("search=зоря", ["ТОВ «Зоря»"]),
        ("search=ТОВ z-1", ["ТОВ «Зоря»"]),
        ("search=station a1", ["Alpha"]),
        ("search=nobody", []),
        ("design_fuel=coal", ["ТОВ «Зоря»"]),
        ("standing=removed", ["Beta"]),
        ("page_size=1&page=2", ["Beta"]),
    ],
)
def test_the_register_is_searched_filtered_and_paged(alpha, beta, registrar, query, names):
    make_unit(make_provider("ТОВ «Зоря»"), "Z-1", design_fuel="coal")
    change_standing(provider=beta, standing="removed", actor=registrar, reason="At its request", now=MONDAY)
    assert [entry["name"] for entry in ok(api_as().get(f"/api/v1/register/?{query}"))["results"]] == names


def test_the_register_downloads_with_a_row_for_each_unit(alpha):
    make_provider("=Unitless")
    rows = list(csv.DictReader(io.StringIO(content(api_as().get("/api/v1/register.csv")).decode())))
    assert {(row["provider"], row["unit"], row["pmax_mw"]) for row in rows} == {
        ("'=Unitless", "", ""),
        ("Alpha", "A1", "200"),
    }
    book = load_workbook(io.BytesIO(content(api_as().get("/api/v1/register.xlsx?search=alpha"))))
    [row] = list(book.active.values)[1:]
    assert (row[:2], row[-4:]) == (("Alpha", alpha.edrpou), ("Gas", "Block station", 200, 10))


def test_an_extract_is_a_stored_ukrainian_pdf_for_the_parties(alpha, beta, auditor):
    url = f"/api/v1/providers/{alpha.pk}/extracts/"
    extract = ok(api_as(alpha.admin).post(url), 201)
    [page] = PdfReader(io.BytesIO(sound(content(api_as(auditor).get(extract["file"]["url"]))))).pages
    for words in (
        "Витяг з Реєстру",
        alpha.edrpou,
        "A1",
        "У Реєстрі",
        "11.01.2027 10:00",
        "Сторінка 1 з 1",
    ):
        assert words in page.extract_text()
    assert ok(api_as(auditor).get(url))["results"] == [extract]
    ok(api_as(beta.admin).get(extract["file"]["url"]), 404)
    ok(api_as(auditor).post(url), 403)


def test_a_candidate_gets_no_extract():
    applicant = Applicant()
    response = api_as(applicant.user).post(f"/api/v1/providers/{applicant.provider.pk}/extracts/")
    assert ok(response, 409)["error"]["code"] == "not_registered"


def test_a_new_contract_takes_the_place_of_the_old_which_stays_public(registrar, officer):
    url = "/api/v1/register/documents/"

    def publish(user, title):
        return api_as(user).post(url, {"kind": "contract", "title": title, "file": pdf()}, format="multipart")

    old, new = (ok(publish(registrar, title), 201) for title in ("Old", "New"))
    ok(publish(officer, "Mine"), 403)
    assert ok(api_as().get(f"{url}?is_in_force=true"))["results"] == [new]
    assert content(api_as().get(old["file"]["url"])) == PDF
    ok(api_as(registrar).post(f"{url}{old['id']}/withdraw/"), 409)
    assert ok(api_as(registrar).post(f"{url}{new['id']}/withdraw/"))["withdrawn_at"]


def test_one_request_goes_to_each_provider_and_is_answered_once(alpha, beta, registrar):
    staff, own = api_as(registrar), api_as(alpha.admin)
    request = {"providers": [alpha.pk, beta.pk], "subject": "Rates", "question": "What is K_b?"}
    assert len(ok(staff.post("/api/v1/inquiries/", request), 201)["results"]) == 2
    [asked] = ok(own.get("/api/v1/inquiries/"))["results"]
    url = f"/api/v1/inquiries/{asked['id']}"
    ok(api_as(beta.admin).post(f"{url}/answer/", {"answer": "Not mine"}), 404)

    answer = {"answer": "350", "documents": [pdf("a.pdf"), pdf("b.pdf")]}
    answered = ok(own.post(f"{url}/answer/", answer, format="multipart"))
    assert sorted(file["name"] for file in answered["documents"]) == ["a.pdf", "b.pdf"]
    ok(api_as(beta.admin).get(answered["documents"][0]["url"]), 404)
    again = ok(own.post(f"{url}/answer/", {"answer": "360"}), 409)["error"]
    assert (again["clause"], "2027-01-11 10:00" in again["message"]) == ("2.5", True)
    assert ok(staff.get(f"{url}/"))["answer"] == "350"

    [waiting] = ok(staff.get("/api/v1/inquiries/?is_open=true"))["results"]
    assert ok(staff.post(f"/api/v1/inquiries/{waiting['id']}/withdraw/"))["provider_name"] == "Beta"
    assert ok(staff.get(f"/api/v1/inquiries/?is_open=false&provider={beta.pk}"))["count"] == 1


def test_a_cross_section_is_kept_by_a_registrar_or_an_auction_officer(
    alpha, beta, registrar, officer, auditor
):
    url, north = "/api/v1/cross-sections/", {"name": "Північ", "units": ["a1"]}
    saved = ok(api_as(registrar).post(url, north), 201)
    assert ok(api_as(officer).put(f"{url}{saved['id']}/", north | {"units": ["B1", "A1"]}))["units"] == [
        "A1",
        "B1",
    ]
    for wrong in ({"name": "ПІВНІЧ"}, {"name": "South", "units": []}, {"name": "South", "units": ["X9"]}):
        ok(api_as(officer).post(url, north | wrong), 400)
    for outsider in (auditor, alpha.admin):
        ok(api_as(outsider).delete(f"{url}{saved['id']}/"), 403)
    assert ok(api_as(auditor).get(f"{url}?unit=b1"))["count"] == 1
    ok(api_as(officer).delete(f"{url}{saved['id']}/"), 204)
    assert ok(api_as(auditor).get(url))["count"] == 0
