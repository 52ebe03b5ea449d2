import logging
from collections.abc import Callable, Iterable

from celery import shared_task
from django.db import InterfaceError, OperationalError

from accounts.models import Railway
from journal import checkpoints, inspection, webhooks
from journal.clock_watch import Watch
from journal.locks import evict_the_stalled, is_busy
from journal.models import BrokenJournalError

logger = logging.getLogger(__name__)
_watch = Watch()


def for_each_railway(
    work: Callable[[Railway], object], among: Iterable[Railway] | None = None
) -> None:
    """One railway's damaged journal, or stalled lock, must not stop the work on the others."""
    for railway in Railway.objects.all() if among is None else among:
        try:
            work(railway)
        except (BrokenJournalError, ValueError) as error:
            logger.error("The journal of %s is damaged: %s", railway.slug, error)
        except (OperationalError, InterfaceError) as error:
            if not is_busy(error):
                raise
            evict_the_stalled()
        except Exception:
            logger.exception("The work on %s failed", railway.slug)


@shared_task
def sign_checkpoints() -> None:
    for_each_railway(checkpoints.sign_those_due)


@shared_task
def inspect_journals() -> None:
    for_each_railway(inspection.inspect_if_due)


@shared_task
def find_webhooks_due() -> None:
    for hook_id in webhooks.due():
        webhooks.queue(hook_id)


@shared_task
def watch_the_clock() -> None:
    _watch.look()
