from typing import IO

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models

from core.db.models import Model


class Job(Model):
    """One run of a `LongWork`. It is no record: anything worth keeping, the work stores itself."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    work_code = models.CharField(max_length=45)
    arguments = models.JSONField()
    language = models.CharField(max_length=10)
    created_at = models.DateTimeField()

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(null=True, blank=True)
    """None until the work reports, which some can't."""
    ended_at = models.DateTimeField(null=True, blank=True)
    outcome = models.JSONField(null=True, blank=True)
    failure = models.TextField(blank=True)
    """Why the work refused, in words for whoever asked."""

    def __str__(self) -> str:
        return f"{self.work_code} {self.state}"

    def report(self, done: int, total: int) -> None:
        if (percent := 100 * done // total) != self.percent:
            self.percent = percent
            self.save(update_fields=["percent"])

    @property
    def file_name(self) -> str:
        return f"jobs/{self.pk.hex}"

    def keep_file(self, content: IO[bytes]) -> None:
        """For as long as the job's row. An earlier attempt may have left a part of it."""
        default_storage.delete(self.file_name)
        default_storage.save(self.file_name, File(content))

    def open_file(self) -> IO[bytes]:
        return default_storage.open(self.file_name)


class Piece(models.Model):
    """A part of a `SharedWork`. Its id gives the order, and nobody is shown it."""

    work_code = models.CharField(max_length=45)
    arguments = models.JSONField()
    language = models.CharField(max_length=10)
    can_wait = models.BooleanField()
    created_at = models.DateTimeField()

    lane = models.PositiveSmallIntegerField(null=True, blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    retry_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True, db_index=True)

    class Meta:
        # Without it, taking each piece would sort all that wait.
        indexes = [
            models.Index(fields=["can_wait", "id"], condition=models.Q(ended_at=None), name="pieces_in_turn")
        ]

    def __str__(self) -> str:
        return f"{self.work_code} {self.pk}"
