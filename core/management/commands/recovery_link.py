from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from core.accounts.models import User
from core.people.invitations import offer_recovery


class Command(BaseCommand):
    help = "Print a one-time link back into an account that no administrator can recover."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")

    def handle(self, *, email: str, **options: Any) -> None:
        person = User.objects.filter(email=email.strip().lower(), is_active=True).first()
        if person is None:
            raise CommandError(f"No account has the address {email}.", returncode=2)
        _invitation, link = offer_recovery(person=person, actor=None, now=timezone.now())
        self.stdout.write(link)
