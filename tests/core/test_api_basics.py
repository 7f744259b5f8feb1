from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.client import encode_multipart
from rest_framework.parsers import MultiPartParser
from rest_framework.test import APIClient, APIRequestFactory, force_authenticate

from core.accounts.models import Token
from core.accounts.roles import SIGNED_IN
from core.api import rate_limit, retries
from core.api.endpoint import Endpoint
from core.api.models import StoredAnswer
from core.api.rate_limit import Allowances
from core.files.views import download
from tests.support.cast import MONDAY, api_as, pages_as

pytestmark = pytest.mark.usefixtures("clock")
KEY = {"Idempotency-Key": "a-key"}


def with_secret(secret):
    return APIClient(headers={"Authorization": f"Bearer {secret}"})


def issue(client, *, days=30, name="robot", headers=None, **fields):
    body = {"name": name, "expires_at": (MONDAY + timedelta(days=days)).isoformat(), **fields}
    return client.post("/api/v1/tokens/", body, format="json", headers=headers)


def holder(response):
    return with_secret(response.json()["secret"])


def status_of_me(client, **request):
    return client.get("/api/v1/me/", **request).status_code


def code_of(response):
    return response.status_code, response.json()["error"]["code"]


def test_a_token_from_the_page_is_shown_once_and_works_until_it_expires(alpha, clock):
    browser = pages_as(alpha.admin)
    secret = browser.post("/account/tokens/new/", {"name": "robot", "days": 2}).context["secret"]
    assert secret not in browser.get("/account/tokens/").text + str(Token.objects.values().get())
    clock.shift(timedelta(days=2, seconds=-1))
    me = with_secret(secret).get("/api/v1/me/").json()
    assert (me["email"], me["company"]["name"], me["token"]["name"]) == (alpha.admin.email, "Alpha", "robot")
    clock.shift(1)
    assert code_of(with_secret(secret).get("/api/v1/me/")) == (401, "invalid_token")


def test_a_token_issues_none_that_is_stronger_or_lives_longer(alpha):
    first = api_as(alpha.admin)
    month = holder(issue(first))
    assert [issue(month, days=days).status_code for days in (0, 30, 31)] == [400, 201, 400]
    assert [issue(first, days=days).status_code for days in (366, 367)] == [201, 400]
    assert code_of(issue(holder(issue(first, is_read_only=True)))) == (403, "read_only_token")


def test_revoking_a_token_ends_those_that_it_issued_and_no_other(alpha, beta):
    first = api_as(alpha.admin)
    parent = issue(first)
    grandchild = holder(issue(holder(issue(holder(parent)))))
    route = f"/api/v1/tokens/{parent.json()['id']}/"
    assert [client.delete(route).status_code for client in (api_as(beta.admin), first)] == [404, 204]
    assert [status_of_me(client) for client in (first, holder(parent), grandchild)] == [200, 401, 401]


def test_a_retry_gets_the_first_answer_and_changes_nothing_more(alpha):
    client = api_as(alpha.admin)
    first, again = issue(client, headers=KEY), issue(client, headers=KEY)
    assert (again.status_code, again.json(), again["Idempotent-Replayed"]) == (201, first.json(), "true")
    assert (again["Cache-Control"], Token.objects.filter(name="robot").count()) == ("no-store", 1)
    stored = b"".join(
        str(v).encode() if not isinstance(v, memoryview) else bytes(v)
        for v in StoredAnswer.objects.values_list().get()
    )
    assert not any(text.encode() in stored for text in ("a-key", "robot", first.json()["secret"]))


def test_a_key_belongs_to_one_token_and_one_request_for_a_day(alpha, clock):
    client = api_as(alpha.admin)
    issue(client, headers=KEY)
    assert code_of(issue(client, name="other", headers=KEY)) == (409, "idempotency_key_reused")
    assert code_of(client.patch("/api/v1/me/", {}, headers=KEY)) == (409, "idempotency_key_reused")
    assert "Idempotent-Replayed" not in issue(api_as(alpha.admin), headers=KEY)
    clock.shift(timedelta(days=1))
    assert issue(client, name="other", headers=KEY).status_code == 201
    retries.forget_old_answers(now=MONDAY + timedelta(days=1))
    assert StoredAnswer.objects.count() == 1


def test_a_refused_request_may_be_mended_under_the_same_key(alpha):
    client = api_as(alpha.admin)
    assert [issue(client, days=days, headers=KEY).status_code for days in (0, 1)] == [400, 201]


def test_a_change_whose_answer_cannot_be_stored_is_undone(alpha, monkeypatch):
    monkeypatch.setattr(StoredAnswer, "save", lambda self: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        issue(api_as(alpha.admin), headers=KEY)
    assert not Token.objects.filter(name="robot").exists()


def test_retries_that_race_make_one_change(transactional_db, alpha):
    secret = issue(api_as(alpha.admin), name="first").json()["secret"]

    def send(_):
        try:
            return issue(with_secret(secret), headers=KEY).json()["id"]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(send, range(4))) == {str(Token.objects.get(name="robot").pk)}


def test_a_bad_key_or_an_oversized_body_is_refused_by_name(alpha, settings):
    client = api_as(alpha.admin)
    assert code_of(issue(client, headers={"Idempotency-Key": "x" * 256})) == (400, "invalid_idempotency_key")
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    assert code_of(issue(client, headers=KEY)) == (413, "body_too_large")


def test_an_upload_is_known_again_under_another_boundary(alpha):
    class Echo(Endpoint):
        access = {"POST": SIGNED_IN}
        parser_classes = [MultiPartParser]

        def post(self, request):
            return download(request.data["file"].read(), "echo.csv")

    def upload(content, boundary):
        body = encode_multipart(boundary, {"file": SimpleUploadedFile("a.csv", content)})
        request = APIRequestFactory().post(
            "/", body, content_type=f"multipart/form-data; boundary={boundary}", headers=KEY
        )
        force_authenticate(request, alpha.admin, token)
        return Echo.as_view()(request)

    token = Token()
    first, again = upload(b"1", "one"), upload(b"1", "two")
    assert (first.content, again.content, again["Idempotent-Replayed"]) == (b"1", b"1", "true")
    assert upload(b"2", "one").status_code == 409


def test_retries_and_the_limit_cost_an_ordinary_request_no_query(alpha, django_assert_num_queries):
    client = api_as(alpha.admin)
    with django_assert_num_queries(0):
        api_as().get("/api/v1/time/")
    with django_assert_num_queries(2):  # the token, and the change itself
        client.post("/api/v1/notices/read/", {})


def test_the_limit_is_each_tokens_own_and_otherwise_each_addresss(alpha, beta, settings, monkeypatch):
    monkeypatch.setattr(rate_limit, "_allowances", Allowances())
    settings.API_REQUESTS_PER_SECOND, settings.API_REQUEST_BURST = 0.001, 2
    assert [status_of_me(with_secret(f"guess{number}")) for number in range(3)] == [401, 401, 429]
    assert api_as().get("/api/v1/time/").status_code == 429
    assert api_as().get("/api/v1/time/", REMOTE_ADDR="192.0.2.1").status_code == 200
    busy = api_as(alpha.admin)
    assert [status_of_me(client) for client in (busy, busy, busy, api_as(beta.admin))] == [200, 200, 429, 200]
    refusal = busy.get("/api/v1/me/")
    assert code_of(refusal) == (429, "rate_limited")
    assert 0 < int(refusal["Retry-After"]) <= 1000


def test_an_allowance_refills_up_to_its_burst():
    allowances = Allowances()
    waits = [allowances.draw("a", rate=2, burst=2, now=now) for now in (0, 0, 0, 0.5, 0.75, 99, 99, 99)]
    assert waits == [0, 0, 0.5, 0, 0.25, 0, 0, 0.5]


def test_the_schema_offers_a_key_on_every_change_and_on_no_read(db):
    previews = (
        "/api/v1/appeals/{id}/preview/",
        "/api/v1/auctions/{id}/revisions/preview/",
        "/api/v1/bank-statements/read/",
    )
    # A second of telemetry that is stored already stays as it is.
    safe_to_repeat = (
        "/api/v1/desk/sign/",
        "/api/v1/monitoring/frequency/",
        "/api/v1/monitoring/units/{id}/telemetry/",
    )
    for path, methods in api_as().get("/api/v1/schema/").json()["paths"].items():
        for method, operation in methods.items():
            names = [parameter["name"] for parameter in operation.get("parameters", [])]
            changes = method != "get" and path not in (*previews, *safe_to_repeat)
            assert ("Idempotency-Key" in names) == changes, (method, path)
