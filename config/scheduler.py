"""Beat's scheduler, which leaves no backlog for workers that have been down."""

import logging
from typing import Any

from celery import beat
from kombu.exceptions import ChannelError

logger = logging.getLogger(__name__)

# About ten seconds' worth, by when each has expired. A worker would still take minutes to discard hours' worth.
MOST_WAITING = 60


class Scheduler(beat.Scheduler):
    """The schedule is fixed and every task finds its work in the database, so nothing need be remembered."""

    def apply_entry(self, entry: Any, producer: Any = None) -> None:
        try:
            self._drop_backlog()
        except Exception as error:  # each broker has errors of its own
            logger.warning("Beat can't see the queue: %s", error)
        super().apply_entry(entry, producer)

    def _drop_backlog(self) -> None:
        channel: Any = self.connection.default_channel
        queue = self.app.conf.task_default_queue
        try:
            waiting = channel.queue_declare(queue, passive=True).message_count
        except ChannelError:  # Redis has no such thing as an empty queue
            return
        if waiting > MOST_WAITING:
            channel.queue_purge(queue)
