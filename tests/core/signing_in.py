"""What a person does to get in, with the test client."""

import re
import time
from base64 import b32decode
from urllib.parse import urlsplit

from allauth.mfa.totp.internal.auth import TOTP
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor import totp
from django.test import Client

from core.notices.models import Mail
from core.notices.outbox import body_of
from tests.support.cast import PASSWORD

SECRET = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
NEW_PASSWORD = "another long password"
NEW_PASSWORDS = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}


def sign_in(email, password=PASSWORD, **client_options):
    client = Client(**client_options)
    client.answer = client.post("/accounts/login/", {"login": email, "password": password})
    return client


def is_in(client):
    return client.get("/notices/").status_code == 200


def give_authenticator(user):
    TOTP.activate(user, SECRET)


def code_now(secret=SECRET):
    return totp.TOTP(b32decode(secret), 6, SHA1(), 30).generate(time.time()).decode()


def path_in(text):
    return urlsplit(re.search(r"https?://[^\s<]+/accounts/[^\s<]+", text)[0]).path


def mailed_path(to, subject):
    return path_in(body_of(Mail.objects.get(to=to, subject__contains=subject)))
