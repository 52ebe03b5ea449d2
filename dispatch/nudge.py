"""Asking the worker to empty an outbox, without ever making a write wait for the broker."""

import logging
import threading
import time
from typing import Any

from django.dispatch import receiver
from kombu.exceptions import KombuError
from redis import RedisError

from dispatch.tasks import deliver
from journal.writing import entry_written

# Writes that come closer together than this share one task.
PAUSE = 0.1

logger = logging.getLogger(__name__)


class Nudger:
    def __init__(self) -> None:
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
                railways, self._railways = self._railways, set()
            try:
                for railway_id in railways:
                    deliver.apply_async((railway_id,), retry=False, expires=60)
            except (KombuError, RedisError, OSError) as error:
                logger.warning("The broker is down; the sweep will deliver later: %s", error)
                time.sleep(1)
            time.sleep(PAUSE)


_nudger = Nudger()


@receiver(entry_written)
def _after_a_write(railway_id: int, **_: Any) -> None:
    _nudger.nudge(railway_id)


def leave_to_the_sweep() -> None:
    """For a command that may end, and stop its broker, while a nudge is on its way."""
    entry_written.disconnect(_after_a_write)
