"""Processes that a test or a benchmark starts on loopback, and ends by their ids."""

import os
import random
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

LOOPBACK = "127.0.0.1"
BIN = Path(sys.executable).parent
# Only a failure waits this long, so it can be far above what a loaded machine needs.
PATIENCE_SECONDS = 180
_reservations = []


def wait_for(condition, what):
    """The first true value of `condition()`."""
    give_up_at = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        if time.monotonic() > give_up_at:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.1)
    return value


def reserve_port():
    """A port that stays ours while its server is down.

    It is below those that the kernel hands out, and a UDP socket on the same number warns off parallel tests.
    """
    for port in random.SystemRandom().sample(range(20_000, 32_000), 200):
        marker = socket.socket(type=socket.SOCK_DGRAM)
        try:
            marker.bind((LOOPBACK, port))
            socket.create_server((LOOPBACK, port)).close()
        except OSError:
            marker.close()
        else:
            _reservations.append(marker)
            return port
    raise OSError("no free port")


def clean_environment(**settings):
    """This process's environment without its own installation, and with the given one."""
    # Without its bytecode, each start would take twice as long.
    ours = ("REZERV_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "PG", "PYTHONDONTWRITEBYTECODE")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return inherited | {name: str(value) for name, value in settings.items()}


class Process:
    """One command and its children. It can be started again after it has ended."""

    def __init__(self, *command, log, is_ready=lambda: True, **options):
        self.command, self.log, self.is_ready, self.options = [*map(str, command)], log, is_ready, options
        self._popen = None

    @property
    def pid(self):
        return self._popen.pid

    @property
    def is_running(self):
        return self._popen is not None and self._popen.poll() is None

    @property
    def output(self):
        return self.log.read_text()

    def children(self):
        lists = Path(f"/proc/{self.pid}/task").glob("*/children")
        return [int(pid) for file in lists for pid in file.read_text().split()]

    def launch(self):
        if not self.is_running:
            with self.log.open("ab") as log:
                streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
                self._popen = subprocess.Popen(
                    self.command, start_new_session=True, **streams, **self.options
                )
        return self

    def start(self):
        self.launch()
        wait_for(lambda: not self.is_running or self.is_ready(), f"{self.command} to start")
        assert self.is_running, self.output[-3000:]
        return self

    def stop(self, signal_number=signal.SIGTERM):
        """Asks it to end, and returns its exit status."""
        self._popen.send_signal(signal_number)
        return self._popen.wait(PATIENCE_SECONDS)

    def kill(self):
        """With its children and without warning, as a power cut would."""
        if self.is_running:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self._popen.wait()
