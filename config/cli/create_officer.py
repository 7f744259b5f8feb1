import secrets
from argparse import ArgumentParser, Namespace

from config.startup import open_installation


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--email", required=True)
    parser.add_argument("--name", default="", help="as it should appear in the audit log")


def run(arguments: Namespace) -> int:
    open_installation()

    from django.utils import timezone

    from core.accounts.roles import Role
    from core.people.services import create_account

    password = secrets.token_urlsafe(15)
    user = create_account(
        email=arguments.email,
        name=arguments.name,
        role=Role.ADMINISTRATOR,
        password=password,
        now=timezone.now(),
    )
    print(f"{user.email} is now an administrator. Sign in with this password, then change it:")
    print(f"    {password}")
    return 0
