"""Waking the streams and the worker, without ever making a write wait for Redis."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

from django.dispatch import receiver
from kombu.exceptions import KombuError
from redis import RedisError

from dispatch.notifications import redis_client
from dispatch.tasks import deliver
from journal.stream import CHANNEL
from journal.writing import entry_written

# Seconds. Writes that come closer together than this share one message, and one task.
STREAM_PAUSE, WORKER_PAUSE = 0.01, 0.15

logger = logging.getLogger(__name__)


class Nudger:
    def __init__(
        self, send: Callable[[int], object], *, before: float = 0, after: float = 0
    ) -> None:
        self._send, self._before, self._after = send, before, after
        self._railways: set[int] = set()
        self._changed = threading.Condition()
        self._thread: threading.Thread | None = None

    def nudge(self, railway_id: int) -> None:
        with self._changed:
            self._railways.add(railway_id)
            if self._thread is None or not self._thread.is_alive():
                self._thread = threading.Thread(target=self._run, name="nudger", daemon=True)
                self._thread.start()
            self._changed.notify()

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._railways)
            if self._before:
                time.sleep(self._before)
            with self._changed:
                railways, self._railways = self._railways, set()
            try:
                for railway_id in railways:
                    self._send(railway_id)
            except (KombuError, RedisError, OSError) as error:
                logger.warning("Redis is down, so the news goes by polling: %s", error)
                time.sleep(1)
            time.sleep(self._after)


_nudgers = (
    Nudger(lambda railway_id: redis_client().publish(CHANNEL, railway_id), after=STREAM_PAUSE),
    # The desks are drawn first: the worker only keeps track, and would take their processor.
    Nudger(lambda key: deliver.apply_async((key,), retry=False, expires=60), before=WORKER_PAUSE),
)


@receiver(entry_written)
def _after_a_write(railway_id: int, **_: Any) -> None:
    for nudger in _nudgers:
        nudger.nudge(railway_id)


def leave_to_the_sweep() -> None:
    """For a command that may end, and stop its broker, while a nudge is on its way."""
    entry_written.disconnect(_after_a_write)
