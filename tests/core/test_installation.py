import json
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.audit.chain import chain_entries, verify
from core.audit.models import AuditEntry
from core.files.kinds import DOCUMENT
from core.files.services import store_upload
from core.files.views import download
from core.installation.models import OperatorProfile
from core.installation.services import claim_database, rotate_keys
from core.keys import CannotUnseal, keyring
from core.rules.signing import is_signed
from tests.support.cast import MONDAY, api_as, pages_as


def rezerv(*words, folder, **environment):
    inherited = {
        k: v for k, v in os.environ.items() if not k.startswith(("REZERV_", "DJANGO_", "DATABASE_", "REDIS_"))
    }
    environment = inherited | {"REZERV_DATA_DIR": str(folder)} | environment
    command = [sys.executable, "-m", "config.cli", *words]
    return subprocess.run(
        command, env=environment, cwd=Path(__file__).parents[2], capture_output=True, text=True
    )


def test_the_operators_codes_are_cleaned_and_the_change_is_logged(administrator):
    client = pages_as(administrator)
    filled = {name: value for name, value in OperatorProfile.objects.values().get().items() if value}
    changes = {
        "eic": "",
        "iban": "ua21 3223 1300 0002 6007 2335 6600 1",
        "vat_number": "9900 0000 0001",
        "edrpou": "32855961",
    }
    assert client.post("/settings/details/", filled | changes).status_code == 302
    assert OperatorProfile.load().iban == "UA213223130000026007233566001"
    details = AuditEntry.objects.get(event="operator.profile_changed").details
    assert (sorted(details), details["vat_number"]) == (
        ["edrpou", "eic", "vat_number"],
        {"from": "", "to": "990000000001"},
    )


def test_every_wrong_code_is_named_and_nothing_is_saved(administrator, officer):
    wrong = {"name": "New", "edrpou": "32855962", "iban": "UA1", "eic": "x", "vat_number": "1"}
    faults = api_as(administrator).patch("/api/v1/operator/", wrong).json()["error"]["faults"]
    assert sorted(fault["field"] for fault in faults) == ["edrpou", "eic", "iban", "vat_number"]
    assert api_as(officer).patch("/api/v1/operator/", {"name": "New"}).status_code == 403
    assert api_as(officer).get("/api/v1/operator/").json()["name"] == "Example Grid Operator"


def test_after_a_rotation_old_data_opens_and_new_data_needs_the_new_keys(officer, settings, tmp_path):
    before, settings.KEYRING_PATH = keyring(), tmp_path / "keyring.json"
    before.save(settings.KEYRING_PATH)
    claim_database()
    chain_entries()
    sealed, signed_in = before.seal(b"old", context="c"), pages_as(officer)
    public_key = rotate_keys(now=MONDAY)
    assert keyring().public_keys == [*before.public_keys, public_key]
    assert keyring().unseal(sealed, context="c") == b"old"
    receipt = keyring().sign({})
    assert (receipt["public_key"], is_signed(receipt)) == (public_key, True)
    with pytest.raises(CannotUnseal):
        before.unseal(keyring().seal(b"new", context="c"), context="c")
    assert (verify().is_intact, signed_in.get("/account/").status_code) == (True, 200)


def test_rotate_keys_adds_keys_and_leaves_every_file_to_the_owner_alone(tmp_path):
    folder = tmp_path / "data"
    assert rezerv("rotate-keys", folder=folder).returncode == 0
    keys = json.loads((folder / "keys" / "keyring.json").read_text())
    assert (len(keys["sealing_keys"]), len(keys["signing_keys"])) == (2, 2)
    assert [path for path in [folder, *folder.rglob("*")] if stat.S_IMODE(path.stat().st_mode) & 0o077] == []


def test_the_deployment_check_is_clean_behind_https(tmp_path):
    words = ["manage", "check", "--deploy", "--fail-level", "WARNING"]
    result = rezerv(*words, folder=tmp_path, REZERV_URL="https://rezerv.example")
    assert result.returncode == 0, result.stderr


def test_an_upload_goes_only_to_its_parties_and_never_as_a_page(alpha, beta, officer):
    upload = SimpleUploadedFile("page.html.xls", b"<script></script>")
    url = store_upload(
        upload, kind=DOCUMENT, actor=alpha.admin, now=MONDAY, company_id=alpha.pk
    ).get_absolute_url()
    answers = [pages_as(user).get(url) for user in (alpha.admin, officer, beta.admin, None)]
    assert [answer.status_code for answer in answers] == [200, 200, 404, 404]
    assert (answers[0]["Content-Type"], answers[0]["X-Content-Type-Options"]) == (
        "application/octet-stream",
        "nosniff",
    )
    assert [answer.getvalue() for answer in answers[:2]] == [b"<script></script>"] * 2


def test_users_text_stays_text_in_a_file_name():
    header = download(b"", '../a"\r\nSet-Cookie: x\u202efdp.exe')["Content-Disposition"]
    assert header == 'attachment; filename="_a___Set-Cookie_ x_fdp.exe"'
