import re
from collections.abc import Iterable
from pathlib import Path


def peak_megabytes(pids: Iterable[int]) -> float:
    """The most that any of these processes has held. `getrusage` would count what its parent held before it."""
    statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in pids)
    return max(map(int, re.findall(r"VmHWM:\s+(\d+)", statuses))) / 1024
