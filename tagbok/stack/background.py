"""The Celery worker, and the scheduler that feeds it."""

import logging
import os
import threading
import time
import warnings

from celery.signals import task_prerun
from django.conf import settings
from kombu.exceptions import KombuError
from redis import RedisError

from tagbok.celery import app

# Seconds. Tasks come every other second, so a worker this idle has stopped consuming.
STALLED_AFTER = 45
EX_TEMPFAIL = 75

logger = logging.getLogger(__name__)


def work() -> None:
    busy = threading.Event()
    task_prerun.connect(lambda **_: busy.set(), weak=False)

    def end_if_stalled() -> None:
        while busy.wait(STALLED_AFTER):
            busy.clear()
        logger.error("No task for %d s. The worker ends, to be started again.", STALLED_AFTER)
        os._exit(EX_TEMPFAIL)

    threading.Thread(target=end_if_stalled, daemon=True).start()
    # Celery warns of root, but these tasks only ever receive JSON.
    os.environ["C_FORCE_ROOT"] = "1"
    warnings.filterwarnings("ignore", "You're running the worker with superuser")
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["--quiet", "worker", "--pool=threads", "--concurrency=4", *quiet])


def schedule() -> None:
    """Not Celery's beat, which goes by the wall clock and so falls silent when that is set back."""
    # The heavy, rare tasks wait a while, since desks are catching up after a start.
    due = {task: time.monotonic() + every - 10 for task, every in settings.PERIODIC_TASKS.items()}
    while True:
        try:
            for task, seconds in settings.PERIODIC_TASKS.items():
                if due[task] <= time.monotonic():
                    due[task] = time.monotonic() + seconds
                    app.send_task(task, expires=seconds, retry=False, ignore_result=True)
        except (KombuError, RedisError, OSError) as error:
            logger.warning("The scheduler cannot reach the broker: %s", error)
        time.sleep(0.25)
