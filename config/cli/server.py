"""Running the web server: one process with its timers, or several beside Celery workers."""

import os
import signal
import socket
import sys
import threading
from argparse import ArgumentParser, ArgumentTypeError

from config import environment
from core.rules.refusals import BadInput

# Above the largest upload, the recording of an envelope opening.
MAX_REQUEST_BYTES = 2100 * 2**20
TIMERS_APART = (
    "Timers run apart from this process: start `rezerv worker` and `rezerv beat` with REZERV_DATA_DIR={}"
)
STOP_SECONDS = 20
# In each process, below the usual limit of 1,024 open files.
MOST_CONNECTIONS = 900


def at_least_one(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError("must be a whole number, 1 or more")
    return int(text)


def add_port(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")


def claim_address(host: str, port: int) -> None:
    """Fail early on a busy port, and let links in mail point here unless REZERV_URL says otherwise."""
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        message = f"Can't listen on {host}:{port} ({error}). Pick another port with --port."
        raise BadInput("busy_port", message) from error
    os.environ["REZERV_URL"] = environment.text("REZERV_URL", f"http://localhost:{port}")


def serve(host: str, port: int, *, processes: int | None) -> None:
    from django.conf import settings

    from config.operations.checks import warn_of_risks
    from config.serving.sizing import web_processes

    sys.stdout.flush()
    warn_of_risks()
    if settings.TIMERS_IN_PROCESS:
        _serve_with_timers(host, port)
    else:
        print(TIMERS_APART.format(settings.DATA_DIR), flush=True)
        _serve_in_processes(host, port, web_processes(processes))


def _serve_with_timers(host: str, port: int) -> None:
    import waitress
    from celery.beat import Service
    from django.conf import settings

    from config.celery import app
    from config.scheduler import Scheduler
    from config.wsgi import application

    app.loader.import_default_modules()
    # Daemon threads rather than Celery's thread pool, whose threads a slow mail server would keep from stopping.
    for number in range(settings.CELERY_WORKER_CONCURRENCY):
        name = f"worker-{number}"
        worker = app.WorkController(hostname=name, pool_cls="solo", without_gossip=True, without_mingle=True)
        threading.Thread(target=worker.start, name=name, daemon=True).start()
    beat = Service(app, scheduler_cls=Scheduler)
    threading.Thread(target=beat.start, name="beat", daemon=True).start()

    # SIGINT too, since a process that a script starts in the background inherits it as ignored.
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: sys.exit(0))
    waitress.serve(
        application,
        host=host,
        port=port,
        threads=settings.SERVER_THREADS,
        ident="rezerv",
        connection_limit=MOST_CONNECTIONS,
        asyncore_use_poll=True,
        clear_untrusted_proxy_headers=False,
        max_request_body_size=MAX_REQUEST_BYTES,
        # Larger bodies go through a temporary file, which an offer must not.
        inbuf_overflow=settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
        outbuf_overflow=settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
    )


def _serve_in_processes(host: str, port: int, processes: int) -> None:
    from django.conf import settings

    options = {
        "interface": "wsgi",
        "host": host,
        "port": port,
        "workers": processes,
        "blocking-threads": settings.SERVER_THREADS,
        "backpressure": MOST_CONNECTIONS,
        "workers-kill-timeout": STOP_SECONDS,
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    # A fresh process, so that no web process inherits this one's database connection.
    command = [sys.executable, "-m", "granian", *flags, "--respawn-failed-workers", "--no-log"]
    os.execv(sys.executable, [*command, "config.wsgi:application"])
