import os
from argparse import ArgumentParser, Namespace

from config.cli import server
from config.startup import prepare_server


def add_arguments(parser: ArgumentParser) -> None:
    server.add_port(parser)
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on; default: %(default)s")
    parser.add_argument(
        "--processes",
        type=server.at_least_one,
        help="web processes, with REDIS_URL; default: one a core, as far as PostgreSQL has connections",
    )


def run(arguments: Namespace) -> int:
    server.claim_address(arguments.host, arguments.port)
    os.environ.pop("REZERV_DEMO", None)
    prepare_server()

    from django.conf import settings

    from core.accounts.models import User
    from core.accounts.roles import Role

    print(f"Rezerv is at {settings.SITE_URL}/ with its data in {settings.DATA_DIR}")
    if not User.objects.filter(role=Role.ADMINISTRATOR, is_active=True).exists():
        print("Nobody can sign in yet. Make the first officer's account, with the same environment:")
        print("    rezerv create-officer --email EMAIL --name NAME")
    server.serve(arguments.host, arguments.port, processes=arguments.processes)
    return 0
