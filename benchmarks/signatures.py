"""Checking an act's X-Long signature, beside rendering that act. Needs Django and an empty database."""

import timeit
from collections.abc import Iterator

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from benchmarks.clearing import Ratio
from benchmarks.figures import Figure, times
from benchmarks.settlement import reference_settlement
from billing.acts.documents import render_act
from billing.acts.models import IssuedAct
from config.demo.keys import make_signer
from config.demo.signer import Authority
from core.accounts.models import User
from core.accounts.roles import Role
from core.files.services import store_document
from core.rules.signatures.dstu.dstu4145 import M431, verify
from core.rules.signatures.hashes import Content
from core.rules.signatures.keys import dstu_key
from core.signatures.checks import check_against
from core.signatures.models import KeptDigest
from core.signatures.trust import load_certificates
from settlement.acts.figures import figures_of
from settlement.inputs.loading import load_inputs

_REPEATS = 5


def signatures(_cluster: object) -> Iterator[Figure]:
    kept, unhashed = check_against_rendering()
    yield times("An act's X-Long signature", kept, "rendering the act", most=2)
    yield times("The same, before the worker has hashed the act", unhashed, "rendering the act", most=2)


def check_against_rendering() -> tuple[Ratio, Ratio]:
    """With the act's digests kept, and without. Nothing is left in the database.

    The act has one unit, since the smallest renders soonest. The signature is DSTU 4145 with GOST 34.311, two
    time stamps and an OCSP answer, under a 431-bit root. No verification is remembered from an earlier check.
    """
    with transaction.atomic():
        now, inputs = timezone.now(), load_inputs(reference_settlement(1))
        figures = figures_of(inputs)
        parties = {"provider": {"name": "Provider"}, "operator": {"name": "Operator"}}
        act = IssuedAct(
            number="1", date=now.date(), parties=parties, lines=figures.lines, **figures.totals._asdict()
        )
        pdf = render_act(inputs.settlement, act, figures).pdf
        document = store_document(pdf, name="act.pdf", now=now)

        authority = Authority("Reference authority", root_curve=M431)
        officer = User.objects.create(email="trust@example.test", role=Role.SETTLEMENT_OFFICER)
        load_certificates(
            certificate=ContentFile(authority.bundle, name="bundle.p7b"), actor=officer, now=now
        )
        signature = authority.sign_x_long(Content(pdf), make_signer("Head", issuer=authority.key), at=now)

        def check() -> None:
            verify.cache_clear()
            dstu_key.cache_clear()
            [signer] = check_against(signature, document, at=now).signers
            assert (signer.problems, signer.revocation) == ([], "good")

        def check_unhashed() -> None:
            KeptDigest.objects.all().delete()
            check()

        # In turns, so that a busy moment of the machine falls on all three.
        works = (lambda: render_act(inputs.settlement, act, figures), check_unhashed, check)
        rounds = [[timeit.timeit(work, number=1) for work in works] for _round in range(_REPEATS)]
        rendering, unhashed, kept = map(min, zip(*rounds, strict=True))
        transaction.set_rollback(True)
    return Ratio(kept, rendering), Ratio(unhashed, rendering)
