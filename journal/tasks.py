import logging
from collections.abc import Callable

from celery import shared_task
from django.db import InterfaceError, OperationalError

from accounts.models import Railway
from journal import checkpoints, clock, inspection, webhooks
from journal.models import BrokenJournalError, Webhook

logger = logging.getLogger(__name__)


def for_each_railway(work: Callable[[Railway], object]) -> None:
    """One railway's damaged journal must not stop the work on the others."""
    for railway in Railway.objects.all():
        try:
            work(railway)
        except (BrokenJournalError, ValueError) as error:
            logger.error("The journal of %s is damaged: %s", railway.slug, error)
        except (OperationalError, InterfaceError):
            raise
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
    for hook in Webhook.objects.filter(next_try__lte=clock.now()):
        if webhooks.is_behind(hook):
            send_webhook.apply_async((hook.pk,), expires=10)


@shared_task
def send_webhook(hook_id: int) -> None:
    webhooks.send(hook_id)
